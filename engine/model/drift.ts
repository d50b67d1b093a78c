import { type DriftStep, membersOf } from '../../kernels/drift-step.js';
import { FLOOR } from '../../kernels/floor.js';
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
  const step = {
    sd: stated.slice(),
    factors: common.map(() => new Float64Array(stated.length)),
    members: common.map(({ members }) => members),
  };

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
export function driftState(state: Float64Array, step: DriftStep, random: Random): void {
  const { sd, factors } = step;
  for (let factor = 0; factor < factors.length; factor++) {
    const draw = random.normal();
    for (const index of membersOf(step, factor))
      state[index] = Math.max(FLOOR, state[index] + factors[factor][index] * draw);
  }
  for (let index = 0; index < state.length; index++) {
    let next;
    do next = state[index] + sd[index] * random.normal();
    while (next < FLOOR);
    state[index] = next;
  }
}

/** Each parameter's whole standard deviation: its own, with its share of any common factors. */
export function totalSd(step: DriftStep): Float64Array {
  const variances = step.sd.map((own) => own * own);
  for (const [at, factor] of step.factors.entries())
    for (const index of membersOf(step, at)) variances[index] += factor[index] * factor[index];
  return variances.map(Math.sqrt);
}

/** Adds Q · vector to `out`. */
export function multiplyByDrift(step: DriftStep, vector: Float64Array, out: Float64Array): void {
  const { sd, factors } = step;
  for (let index = 0; index < sd.length; index++) out[index] += sd[index] * sd[index] * vector[index];
  for (let at = 0; at < factors.length; at++) {
    const members = membersOf(step, at);
    let along = 0;
    for (const index of members) along += factors[at][index] * vector[index];
    for (const index of members) out[index] += factors[at][index] * along;
  }
}

/** Multiplies the standard deviations of the first `count` parameters by `speed`. It may overwrite `into`. */
export function scaleStep(
  step: DriftStep,
  speed: number,
  count = step.sd.length,
  into?: DriftStep,
): DriftStep {
  const { sd, factors, members } = step;
  into ??= { sd: sd.slice(), factors: factors.map(() => new Float64Array(sd.length)), members };
  for (let index = 0; index < sd.length; index++) into.sd[index] = (index < count ? speed : 1) * sd[index];
  for (let at = 0; at < factors.length; at++) {
    if (!members) into.factors[at].fill(0);
    for (const index of membersOf(step, at))
      into.factors[at][index] = (index < count ? speed : 1) * factors[at][index];
  }
  return into;
}

/** The step that stands for `steps` of them, which may be a fraction. */
export const stretchStep = (step: DriftStep, steps: number): DriftStep => scaleStep(step, Math.sqrt(steps));

/** Where a recorded history stands. Its reader sets it before each departure, and leaves it until the update is done. */
export interface Clock {
  /** Of drift, since the departure before. */
  steps: number;
  day: number;
}

/** The drift over as many steps as the clock shows. */
export function clockedDrift(drift: Drift, clock: Clock): Drift {
  let stretched: DriftStep | undefined;
  return {
    at: (state) =>
      clock.steps === 1
        ? drift.at(state)
        : (stretched = scaleStep(drift.at(state), Math.sqrt(clock.steps), state.length, stretched)),
  };
}
