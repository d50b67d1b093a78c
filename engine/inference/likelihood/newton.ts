import { FLOOR } from '../../../kernels/floor.js';
import type { Likelihood } from './likelihood.js';

const MAX_ITERATIONS = 200;
const SHORTEST_STEP = 1e-10;
/** A step that promises less than this gain in log-likelihood is the last. */
const CONVERGED = 1e-9;

/** Finds the mode of a likelihood times a normal prior with a diagonal covariance, bounded by the floor. */
export class ModeFinder {
  private readonly centre: Float64Array;
  private readonly from: Float64Array;
  private readonly step: Float64Array;
  private readonly free: Float64Array;

  constructor(
    private readonly likelihood: Likelihood,
    size: number,
  ) {
    this.centre = new Float64Array(size);
    this.from = new Float64Array(size);
    this.step = new Float64Array(size);
    this.free = new Float64Array(size);
  }

  /** `state` holds the prior's mean on entry, and the mode on return. The search begins at `start`, or at that mean. */
  maximize(state: Float64Array, variances: Float64Array, start?: Float64Array): void {
    const { from, step } = this;
    this.centre.set(state);
    if (start) state.set(start);
    let value = this.evaluate(state, variances);
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const promised = this.findStep(state, variances);
      const before = value;
      from.set(state);
      for (let length = 1; ; length /= 2) {
        for (let index = 0; index < state.length; index++) {
          // A step may divide a parameter by 100 at most. From the floor, Newton's method only doubles it at each step.
          state[index] = Math.max(FLOOR, from[index] / 100, from[index] + length * step[index]);
        }
        if (promised < CONVERGED) return;
        value = this.evaluate(state, variances);
        if (value > before) break;
        if (length < SHORTEST_STEP) return state.set(from);
      }
    }
  }

  private evaluate(state: Float64Array, variances: Float64Array): number {
    const { gradient } = this.likelihood;
    let value = this.likelihood.evaluate(state);
    for (let index = 0; index < state.length; index++) {
      if (variances[index] === 0) continue;
      const distance = state[index] - this.centre[index];
      value -= (distance * distance) / (2 * variances[index]);
      gradient[index] -= distance / variances[index];
    }
    return value;
  }

  /** Holds the parameters that press against the floor. Returns twice the gain that the step promises. */
  private findStep(state: Float64Array, variances: Float64Array): number {
    const { free, step } = this;
    const { gradient } = this.likelihood;
    for (let index = 0; index < state.length; index++) {
      free[index] = state[index] <= FLOOR && gradient[index] <= 0 ? 0 : variances[index];
    }
    this.likelihood.solve(free, step);
    let promised = 0;
    for (let index = 0; index < state.length; index++) promised += gradient[index] * step[index];
    return promised;
  }
}
