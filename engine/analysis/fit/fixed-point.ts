import { FLOOR } from '../../../kernels/floor.js';
import { sum } from '../../support/sum.js';

const MOST_CYCLES = 14;
/** A step that moves the state by less than this share of its sum is the last. */
const SETTLED = 3e-4;
/** The longest extrapolation, in plain steps. */
const MOST_STRIDE = 8;

/**
 * Repeats `step` until it no longer moves the state, and says whether it came to that. After every two steps it
 * extrapolates along them (SQUAREM: Varadhan and Roland 2008), as plain steps can need hundreds of rounds. The last call
 * of `step` gives the result.
 */
export function findFixedPoint(start: Float64Array, step: (state: Float64Array) => Float64Array): boolean {
  const hasSettled = (from: Float64Array, to: Float64Array): boolean =>
    sum(to.map((value, at) => Math.abs(value - from[at]))) < SETTLED * sum(from);
  let state = start;
  for (let cycle = 0; cycle < MOST_CYCLES; cycle++) {
    const first = step(state);
    if (hasSettled(state, first)) return true;
    const second = step(first);
    if (hasSettled(first, second)) return true;
    const from = state;
    const change = first.map((value, at) => value - from[at]);
    const bend = second.map((value, at) => value - first[at] - change[at]);
    const ratio = Math.sqrt(
      sum(change.map((value) => value * value)) / sum(bend.map((value) => value * value)),
    );
    const stride = Math.max(1, Math.min(MOST_STRIDE, ratio));
    state = second.map((value, at) =>
      Math.max(FLOOR, value / 2, from[at] + 2 * stride * change[at] + stride * stride * bend[at]),
    );
  }
  return false;
}
