import { z } from 'zod';
import type { Checkpoint } from '../../../kernels/checkpoint.js';
import type { ParticleCloud, Proposal, Resampling } from '../../../kernels/cloud.js';
import type { DriftStep } from '../../../kernels/drift-step.js';
import type { Observation } from '../../../kernels/observation.js';
import { log } from '../../../kernels/portable-math.js';
import { createLinearization, type Linearization } from '../../model/demand/demand-model.js';
import { clampToFloor } from '../../model/drift.js';
import { LIMITS } from '../../support/limits.js';
import { oneOf } from '../../support/parse.js';
import type { Estimator, EstimatorContext, SavedEstimator } from '../estimator.js';
import { logFactorials } from '../likelihood/counts.js';
import { type CloudHealth, spreadOf } from './collapse.js';
import { DueVariance } from './due-variance.js';
import { logScaling, Tempering } from './tempering.js';

export const particleOptions = (particles: number, resampling: Resampling) => ({
  particles: z.int().min(1).max(LIMITS.particles).default(particles),
  resampling: oneOf('resampling', ['multinomial', 'systematic']).default(resampling),
  /** As a share of the particles. */
  resampleBelow: z.number().min(0).max(1).default(0.5),
});

/** By then the due variance has settled. */
const MOST_UNCOUNTED = 10_000;
/** Of one departure. */
const MOST_STAGES = 50;
const MOST_CUTS = 1000;

interface Options {
  particles: number;
  proposal: Proposal;
  resampling: Resampling;
  resampleBelow: number;
  jitter?: number;
}

/** Sequential importance resampling (§4.2), on any cloud. */
export class ParticleFilter implements Estimator {
  readonly estimate: Float64Array;
  readonly health: CloudHealth;
  private readonly variance: Float64Array;
  private readonly due: DueVariance;
  private readonly linearization: Linearization;
  /** Stages are of use only where jitter renews the particles between them. */
  private readonly tempering: Tempering | null;
  /** The departures of a state that was saved without its due variance. The next one stands in for them. */
  private uncounted = 0;
  private drift: DriftStep | null = null;
  /** Counts the stages of all departures, and selects the random numbers. */
  private step = 0;
  /** Of the cloud as it is. */
  private meanWeight = 1;

  constructor(
    private readonly context: EstimatorContext,
    private readonly cloud: ParticleCloud,
    private readonly options: Options,
  ) {
    this.estimate = context.initialEstimate.slice();
    this.variance = this.estimate.map((_, index) => context.uncertainty.at(index, index));
    this.due = new DueVariance(this.variance.slice());
    this.linearization = createLinearization(context.model);
    this.tempering = options.jitter ? new Tempering(context.model, options.jitter) : null;
    this.health = {
      effectiveSize: options.particles,
      resamplings: 0,
      spread: () => (this.uncounted > 0 ? 1 : spreadOf(context.model.groups, this.variance, this.due.values)),
    };
  }

  /** The guided proposal looks at the bookings, so the move itself waits for them. */
  predict(): void {
    this.drift = this.context.drift.at(this.estimate);
  }

  /** The likelihood is the factor by which the departure multiplies the sum of the weights. */
  async update(observation: Observation): Promise<number> {
    const { context, tempering, linearization } = this;
    context.model.linearize(this.estimate, observation, linearization);
    this.updateDue();
    let logLikelihood = -logFactorials(observation);
    if (!tempering) return logLikelihood + (await this.learn(observation, false));
    this.drift?.sd.forEach((sd, index) => (this.variance[index] += sd * sd));
    for (let left = 1, stage = 1; left > 0; stage++) {
      if (stage > 1) context.model.linearize(this.estimate, observation, linearization);
      const bearable = tempering.bearablePower(linearization, observation, this.variance);
      // The rest is cut into equal stages, so that the last is no crumb.
      const power = stage < MOST_STAGES ? left / Math.min(Math.ceil(left / bearable) || 1, MOST_CUTS) : left;
      left -= power;
      logLikelihood += await this.learn(tempering.toPower(observation, power), left > 0);
      logLikelihood -= logScaling(observation, power);
    }
    return logLikelihood;
  }

  variances(out: Float64Array): void {
    out.set(this.variance);
  }

  async save(): Promise<SavedEstimator> {
    return {
      ...(await this.cloud.read()),
      estimate: this.estimate.slice(),
      variance: this.variance.slice(),
      step: [this.step],
      ...(this.uncounted === 0 && { 'dueVariance?': this.due.values.slice() }),
    };
  }

  async restore(saved: SavedEstimator): Promise<void> {
    this.estimate.set(saved.estimate);
    this.variance.set(saved.variance);
    this.step = saved.step[0];
    if ('dueVariance?' in saved) this.due.values.set(saved['dueVariance?']);
    else this.uncounted = Math.min(this.step, MOST_UNCOUNTED);
    await this.cloud.write({
      particles: Float32Array.from(saved.particles),
      logWeights: Float64Array.from(saved.logWeights),
    });
    this.meanWeight = (await this.cloud.weigh()).meanWeight;
  }

  async checkpoint(checkpoint: Checkpoint): Promise<void> {
    const { health } = this;
    checkpoint.arrays(this.estimate, this.variance, this.due.values);
    [this.step, this.meanWeight, health.effectiveSize, health.resamplings] = checkpoint.value([
      this.step,
      this.meanWeight,
      health.effectiveSize,
      health.resamplings,
    ]);
    await this.cloud.checkpoint(checkpoint);
  }

  /** Returns the log of the factor by which the weights have grown. */
  private async learn(observation: Observation, mustResample: boolean): Promise<number> {
    const { cloud, options, health } = this;
    await cloud.move(observation, this.drift, options.proposal, ++this.step);
    this.drift = null;
    const { effectiveSize, logLargest, meanWeight } = await cloud.weigh();
    const logGrowth = logLargest + log(meanWeight / this.meanWeight);
    const resampling = mustResample || effectiveSize < options.resampleBelow * options.particles;
    // Jitter measures slice by slice, so its cloud is the better estimate. Plain copies only add noise.
    const jittering = resampling && !!options.jitter;
    if (!jittering) await cloud.moments(this.estimate, this.variance);
    if (resampling) await cloud.resample(options.resampling, this.step);
    if (jittering) await cloud.moments(this.estimate, this.variance);
    health.effectiveSize = effectiveSize;
    health.resamplings += Number(resampling);
    this.meanWeight = resampling ? 1 : meanWeight;
    clampToFloor(this.estimate);
    return logGrowth;
  }

  private updateDue(): void {
    for (let left = this.uncounted; left >= 0; left--) {
      if (this.drift) this.due.predict(this.drift);
      this.due.update(this.linearization);
    }
    this.uncounted = 0;
  }
}
