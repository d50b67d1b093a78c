import type { Checkpoint } from '../../../kernels/checkpoint.js';
import type {
  CloudContents,
  CloudSpec,
  ParticleCloud,
  Proposal,
  Resampling,
  Weighing,
} from '../../../kernels/cloud.js';
import type { DriftStep } from '../../../kernels/drift-step.js';
import { FLOOR } from '../../../kernels/floor.js';
import { jitterPattern } from '../../../kernels/jitter/pattern.js';
import { JitterPlanner } from '../../../kernels/jitter/plan.js';
import type { Observation } from '../../../kernels/observation.js';
import { exp, log } from '../../../kernels/portable-math.js';
import { Random, randomKey } from '../../../kernels/random.js';
import { PlainJitter } from '../../../kernels/reference/jitter.js';
import type { DemandModel } from '../../model/demand/demand-model.js';
import { clampToFloor } from '../../model/drift.js';
import { AnyModelLikelihood } from '../likelihood/any-model-likelihood.js';

/**
 * Particles of any demand model, on the CPU. The guided proposal is that of eqs. 25–27 with the likelihood expanded
 * once, at the cloud's mean, so that one factorization serves every particle. The weights correct for the difference.
 */
export class AnyModelCloud implements ParticleCloud {
  private particles: Float32Array;
  private spare: Float32Array;
  private readonly logWeights: Float64Array;
  /** They sum to 1. */
  private readonly weights: Float64Array;
  private readonly positions: Float64Array;
  private readonly likelihood: AnyModelLikelihood;
  private readonly observed: Observation[] = [];
  private readonly centre: Float64Array;
  private readonly state: Float64Array;
  private readonly step: Float64Array;
  private readonly distance: Float64Array;
  private readonly expected: Float64Array;
  private readonly moves: Random;
  private readonly picks: Random;
  private readonly jitter?: PlainJitter;
  /** For jitter, [particle][slice]: the log-likelihoods of the last move, for as long as the weights hold them. */
  private readonly likelihoods: Float64Array;

  constructor(
    private readonly model: DemandModel,
    { particles, key, mean, root, jitter }: Omit<CloudSpec, 'shape'>,
  ) {
    const { size } = model;
    this.particles = new Float32Array(particles * size);
    this.spare = new Float32Array(particles * size);
    this.logWeights = new Float64Array(particles);
    this.weights = new Float64Array(particles);
    this.positions = new Float64Array(particles);
    this.likelihood = new AnyModelLikelihood(model);
    this.centre = new Float64Array(size);
    this.state = new Float64Array(size);
    this.step = new Float64Array(size);
    this.distance = new Float64Array(size);
    this.expected = new Float64Array(model.slices * model.classes);
    this.moves = new Random(key);
    this.picks = new Random(randomKey(...key, 'resampling'));
    this.likelihoods = new Float64Array(jitter ? particles * model.slices : 0);
    if (jitter) {
      const pattern = jitterPattern(model.sliceOf, model.slices, model.levelSize);
      this.jitter = new PlainJitter(new JitterPlanner(pattern, jitter, particles));
    }
    for (let first = 0; first < this.particles.length; first += size) {
      for (let row = 0; row < size; row++) {
        let value = mean[row];
        this.step[row] = this.moves.normal();
        for (let column = 0; column <= row; column++) value += root[row * size + column] * this.step[column];
        this.particles[first + row] = Math.max(FLOOR, value);
      }
    }
  }

  move(observation: Observation, drift: DriftStep | null, proposal: Proposal, step: number): void {
    const { particles, state, logWeights } = this;
    const random = this.moves.seek(step);
    this.likelihoods.fill(0);
    const logNarrowing = drift && proposal === 'guided' ? this.expand(observation, drift) : 0;
    for (let particle = 0, first = 0; particle < logWeights.length; particle++, first += state.length) {
      for (let index = 0; index < state.length; index++) state[index] = particles[first + index];
      if (drift) {
        for (const factor of drift.factors) {
          const draw = random.normal();
          for (let index = 0; index < state.length; index++) state[index] += factor[index] * draw;
        }
        if (proposal === 'guided') logWeights[particle] += this.propose() - logNarrowing;
        else for (let index = 0; index < state.length; index++) this.step[index] = random.normal();
        for (let index = 0; index < state.length; index++) state[index] += drift.sd[index] * this.step[index];
      }
      particles.set(clampToFloor(state), first);
      logWeights[particle] += this.logLikelihood(observation, particle);
    }
  }

  weigh(): Weighing {
    const { logWeights, weights } = this;
    let largest = -Infinity;
    let sum = 0;
    let squares = 0;
    for (const logWeight of logWeights) largest = Math.max(largest, logWeight);
    for (let particle = 0; particle < weights.length; particle++)
      sum += weights[particle] = exp((logWeights[particle] -= largest));
    for (let particle = 0; particle < weights.length; particle++) {
      weights[particle] /= sum;
      squares += weights[particle] * weights[particle];
    }
    this.average(this.centre);
    return { effectiveSize: 1 / squares, logLargest: largest, meanWeight: sum / weights.length };
  }

  moments(mean: Float64Array, variance: Float64Array): void {
    const { particles, weights } = this;
    this.average(mean);
    variance.fill(0);
    for (let particle = 0, at = 0; particle < weights.length; particle++) {
      for (let index = 0; index < mean.length; index++, at++)
        variance[index] += weights[particle] * (particles[at] - mean[index]) * (particles[at] - mean[index]);
    }
  }

  resample(scheme: Resampling, step: number): void {
    const { particles, spare, weights, positions } = this;
    const { size } = this.model;
    const count = weights.length;
    const random = this.picks.seek(step);
    const move = this.jitter?.plan({ particles, logWeights: this.logWeights }, this.likelihoods, this.centre);
    const offset = random.uniform();
    for (let child = 0; child < count; child++)
      positions[child] = scheme === 'systematic' ? (child + offset) / count : random.uniform();
    positions.sort();
    for (let child = 0, parent = 0, reach = weights[0]; child < count; child++) {
      while (reach < positions[child] && parent < count - 1) reach += weights[++parent];
      for (let index = 0; index < size; index++)
        spare[child * size + index] = particles[parent * size + index];
    }
    if (move) this.jitter?.scatter(spare, move, random);
    this.likelihoods.fill(0);
    this.particles = spare;
    this.spare = particles;
    this.logWeights.fill(0);
    weights.fill(1 / count);
  }

  checkpoint(checkpoint: Checkpoint): void {
    checkpoint.arrays(this.particles, this.logWeights);
  }

  read(): CloudContents {
    return { particles: this.particles.slice(), logWeights: this.logWeights.slice() };
  }

  write({ particles, logWeights }: CloudContents): void {
    this.particles.set(particles);
    this.logWeights.set(logWeights);
    this.likelihoods.fill(0);
  }

  private average(mean: Float64Array): void {
    const { particles, weights } = this;
    mean.fill(0);
    for (let particle = 0, at = 0; particle < weights.length; particle++)
      for (let index = 0; index < mean.length; index++) mean[index] += weights[particle] * particles[at++];
  }

  /** Returns the log of the factor by which the proposal is narrower than the prior. */
  private expand(observation: Observation, drift: DriftStep): number {
    const { likelihood } = this;
    // The largest log weight is 0 between departures, so this finds the centre and changes no weight.
    this.weigh();
    this.observed[0] = observation;
    likelihood.observe(this.observed);
    likelihood.evaluate(this.centre);
    likelihood.curvature.sd.set(drift.sd);
    likelihood.curvature.factor();
    return likelihood.curvature.logDeterminant();
  }

  /** Draws `step`, in standard deviations of the drift. Returns the log of its prior over its proposal density, their widths aside. */
  private propose(): number {
    const { state, step, distance, centre } = this;
    const { curvature, gradient } = this.likelihood;
    let twice = 0;
    for (let index = 0; index < step.length; index++) distance[index] = state[index] - centre[index];
    step.set(gradient);
    curvature.subtractProduct(distance, step);
    for (let index = 0; index < step.length; index++) step[index] *= curvature.sd[index];
    curvature.forward(step);
    for (let index = 0; index < step.length; index++) {
      const draw = this.moves.normal();
      step[index] += draw;
      twice += draw * draw;
    }
    curvature.backward(step);
    for (let index = 0; index < step.length; index++) twice -= step[index] * step[index];
    return twice / 2;
  }

  /** The log of eq. 24 at `state`, without its factorials. */
  private logLikelihood(observation: Observation, particle: number): number {
    const { expected, likelihoods } = this;
    const { slices, classes } = this.model;
    const { bookings } = observation;
    let sum = 0;
    this.model.expect(this.state, observation, expected);
    for (let cell = 0; cell < expected.length; cell++) {
      if (expected[cell] <= 0) continue;
      const term =
        bookings[cell] > 0 ? bookings[cell] * log(expected[cell]) - expected[cell] : -expected[cell];
      if (this.jitter) likelihoods[particle * slices + Math.floor(cell / classes)] += term;
      sum += term;
    }
    return sum;
  }
}
