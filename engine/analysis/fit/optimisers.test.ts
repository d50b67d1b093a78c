import { expect, test } from 'vitest';
import { expectClose } from '../../../test/helpers/close.js';
import { findFixedPoint } from './fixed-point.js';
import { findPosteriorMode } from './posterior-mode.js';

test('a fixed point that plain steps reach in hundreds is found, and a map without one is reported', () => {
  let last = Float64Array.of(0);
  const slow = (state: Float64Array) => (last = state.map((value) => 0.95 * value + 0.5));
  expect(findFixedPoint(Float64Array.of(1), slow)).toBe(true);
  // The last step is under 3e-4 of the state, and the distance left is 19 times that.
  expectClose(last, [10], 19 * 3e-4);
  expect(findFixedPoint(Float64Array.of(1), (state) => state.map((value) => 2 * value))).toBe(false);
});

test('the posterior mode of a normal mean is the weighted mean, and an endless climb is reported', async () => {
  const values = Array.from({ length: 100 }, (_, at) => 3 + (at % 2 ? 1 : -1));
  const normal = async ([mean]: readonly number[]) =>
    Float64Array.from(values, (value) => -((value - mean) ** 2) / 2);
  const { mode, converged } = await findPosteriorMode(normal, { mean: [0], sd: [0.2] });
  expect(converged).toBe(true);
  // The search stops within a standard error.
  expectClose(mode, [300 / 125], 0, 1 / Math.sqrt(125));
  const rising = async ([at]: readonly number[]) => Float64Array.of(at, 2 * at);
  expect((await findPosteriorMode(rising, { mean: [0], sd: [1e3] })).converged).toBe(false);
});
