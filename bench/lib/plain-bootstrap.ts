import { FLOOR } from '../../kernels/floor.js';
import type { HybridShape } from '../../kernels/hybrid-shape.js';
import type { Observation } from '../../kernels/observation.js';
import { referenceLogLikelihood } from '../../kernels/reference/particles.js';

/** The bootstrap filter in careful plain JavaScript: flat typed arrays, no allocation, both halves of each polar draw. */
export class PlainBootstrap {
  readonly mean: Float64Array;
  readonly variance: Float64Array;
  private states: Float64Array[];
  private spare: Float64Array[];
  private readonly logWeights: Float64Array;
  private readonly weights: Float64Array;

  constructor(
    private readonly shape: HybridShape,
    start: Float64Array,
    priorSd: Float64Array,
    count: number,
  ) {
    const cloud = (): Float64Array[] => {
      const all = new Float64Array(count * start.length);
      return Array.from({ length: count }, (_, particle) =>
        all.subarray(particle * start.length, (particle + 1) * start.length),
      );
    };
    [this.states, this.spare] = [cloud(), cloud()];
    [this.mean, this.variance] = [start.slice(), start.slice()];
    [this.logWeights, this.weights] = [new Float64Array(count), new Float64Array(count)];
    for (const state of this.states) {
      state.set(start);
      drift(state, priorSd);
    }
  }

  step(observation: Observation, sd: Float64Array): void {
    const { states, logWeights, weights, mean, variance } = this;
    let largest = -Infinity;
    for (let particle = 0; particle < states.length; particle++) {
      drift(states[particle], sd);
      logWeights[particle] += referenceLogLikelihood(this.shape, states[particle], observation);
      largest = Math.max(largest, logWeights[particle]);
    }
    let sum = 0;
    let squares = 0;
    mean.fill(0);
    variance.fill(0);
    for (let particle = 0; particle < states.length; particle++) {
      const state = states[particle];
      const weight = (weights[particle] = Math.exp(logWeights[particle] - largest));
      sum += weight;
      squares += weight * weight;
      for (let index = 0; index < state.length; index++) {
        mean[index] += weight * state[index];
        variance[index] += weight * state[index] * state[index];
      }
    }
    for (let index = 0; index < mean.length; index++) {
      mean[index] /= sum;
      variance[index] = variance[index] / sum - mean[index] * mean[index];
    }
    if ((sum * sum) / squares < states.length / 2) this.resample(sum);
  }

  private resample(sum: number): void {
    const { states, spare, weights } = this;
    const offset = Math.random();
    for (let child = 0, parent = 0, reach = weights[0]; child < states.length; child++) {
      while (parent < states.length - 1 && reach < ((child + offset) * sum) / states.length)
        reach += weights[++parent];
      spare[child].set(states[parent]);
    }
    [this.states, this.spare] = [spare, states];
    this.logWeights.fill(0);
  }
}

function drift(state: Float64Array, sd: Float64Array): void {
  for (let index = 0; index < state.length;) {
    const x = 2 * Math.random() - 1;
    const y = 2 * Math.random() - 1;
    const radius = x * x + y * y;
    if (radius >= 1 || radius === 0) continue;
    const scale = Math.sqrt((-2 * Math.log(radius)) / radius);
    state[index] = Math.max(FLOOR, state[index] + sd[index++] * x * scale);
    if (index < state.length) state[index] = Math.max(FLOOR, state[index] + sd[index++] * y * scale);
  }
}
