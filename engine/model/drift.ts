import type { DriftStep } from '../../kernels/drift-step.js';
import { FLOOR } from '../../kernels/floor.js';
import type { Gaussian } from '../../kernels/gaussian.js';
import type { Random } from '../../kernels/random.js';
import { toVector } from './block.js';
import type { Market } from './market-fields.js';

/** How the state moves between departures (eq. 1). */
export interface Drift {
  /** The covariance of the step from `state`. The next call may overwrite the answer. */
  at(state: Float64Array): DriftStep;
}

/** The number of leading parameters that count customers. */
const levelsOf = ({ classes, sliceEdges }: Market): number => (sliceEdges.length - 1) * (classes.length + 1);

/** The parameters that each common factor moves, and its share of their standard deviation. Volumes are a class of their own. */
function commonFactors(market: Market): { members: number[]; loading: number }[] {
  const classes = market.classes.length;
  const cells = (market.sliceEdges.length - 1) * classes;
  const groupOf = {
    all: () => 0,
    class: (index: number) => (index < cells ? index % classes : classes),
    slice: (index: number) => (index < cells ? Math.floor(index / classes) : index - cells),
  };
  return (['all', 'class', 'slice'] as const).flatMap((kind) => {
    const share = market.driftCorrelation?.[kind];
    if (!share) return [];
    const groups: number[][] = [];
    for (let index = 0; index < levelsOf(market); index++) (groups[groupOf[kind](index)] ??= []).push(index);
    return groups.map((members) => ({ members, loading: Math.sqrt(share) }));
  });
}

export function createDrift(market: Market): Drift {
  const stated = toVector(market.driftSd);
  const demand = toVector(market.demand);
  const offset = Math.max(FLOOR, market.proportionalDrift?.offset ?? 0);
  const levels = levelsOf(market);
  const common = commonFactors(market);
  const shared = Object.values(market.driftCorrelation ?? {}).reduce((sum, share = 0) => sum + share, 0);
  const own = Math.sqrt(Math.max(0, 1 - shared));
  const step = { sd: stated.slice(), factors: common.map(() => new Float64Array(stated.length)) };

  function at(state: Float64Array): DriftStep {
    const { sd, factors } = step;
    for (let index = 0; index < levels; index++)
      sd[index] = stated[index] * ((state[index] + offset) / (demand[index] + offset));
    for (let factor = 0; factor < common.length; factor++) {
      const { members, loading } = common[factor];
      for (const index of members) factors[factor][index] = loading * sd[index];
    }
    for (let index = 0; index < levels; index++) sd[index] *= own;
    return step;
  }

  at(demand);
  return { at: market.proportionalDrift ? at : () => step };
}

export function clampToFloor(state: Float64Array): Float64Array {
  for (let index = 0; index < state.length; index++) state[index] = Math.max(FLOOR, state[index]);
  return state;
}

/** Moves the true state. A parameter's own step is drawn again where it would cross the floor. */
export function driftState(state: Float64Array, { sd, factors }: DriftStep, random: Random): void {
  for (const factor of factors) {
    const draw = random.normal();
    for (let index = 0; index < state.length; index++)
      state[index] = Math.max(FLOOR, state[index] + factor[index] * draw);
  }
  for (let index = 0; index < state.length; index++) {
    let next;
    do next = state[index] + sd[index] * random.normal();
    while (next < FLOOR);
    state[index] = next;
  }
}

/** P ← P + Q */
export function addDrift({ covariance, size, stride }: Gaussian, { sd, factors }: DriftStep): void {
  for (let row = 0; row < size; row++) covariance[row * stride + row] += sd[row] * sd[row];
  for (const factor of factors) {
    for (let row = 0; row < size; row++) {
      if (factor[row] === 0) continue;
      for (let column = 0; column <= row; column++)
        covariance[row * stride + column] += factor[row] * factor[column];
    }
  }
}

/** Each parameter's whole standard deviation: its own, with its share of any common factors. */
export const totalSd = ({ sd, factors }: DriftStep): Float64Array =>
  sd.map((own, index) =>
    Math.sqrt(factors.reduce((sum, factor) => sum + factor[index] * factor[index], own * own)),
  );
