import { z } from 'zod';
import type { ParticleCloud, Proposal, Resampling } from '../../../kernels/cloud.js';
import type { DriftStep } from '../../../kernels/drift-step.js';
import type { Observation } from '../../../kernels/observation.js';
import { createLinearization, type Linearization } from '../../model/demand/demand-model.js';
import { clampToFloor } from '../../model/drift.js';
import { LIMITS } from '../../support/limits.js';
import { oneOf } from '../../support/parse.js';
import type { Estimator, EstimatorContext, SavedEstimator } from '../estimator.js';
import { type CloudHealth, spreadOf } from './collapse.js';
import { DueVariance } from './due-variance.js';
import { Tempering } from './tempering.js';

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

  async update(observation: Observation): Promise<void> {
    const { context, tempering, linearization } = this;
    context.model.linearize(this.estimate, observation, linearization);
    this.updateDue();
    if (!tempering) return this.learn(observation, false);
    this.drift?.sd.forEach((sd, index) => (this.variance[index] += sd * sd));
    for (let left = 1, stage = 1; left > 0; stage++) {
      if (stage > 1) context.model.linearize(this.estimate, observation, linearization);
      const bearable = tempering.bearablePower(linearization, observation, this.variance);
      // The rest is cut into equal stages, so that the last is no crumb.
      const power = stage < MOST_STAGES ? left / Math.min(Math.ceil(left / bearable) || 1, MOST_CUTS) : left;
      left -= power;
      await this.learn(tempering.toPower(observation, power), left > 0);
    }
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
  }

  private async learn(observation: Observation, mustResample: boolean): Promise<void> {
    const { cloud, options, health } = this;
    await cloud.move(observation, this.drift, options.proposal, ++this.step);
    this.drift = null;
    health.effectiveSize = await cloud.weigh(this.estimate, this.variance);
    if (mustResample || health.effectiveSize < options.resampleBelow * options.particles) {
      await cloud.resample(options.resampling, this.step);
      health.resamplings++;
      // Jitter has measured slice by slice, so its cloud is the better estimate.
      if (options.jitter) await cloud.weigh(this.estimate, this.variance);
    }
    clampToFloor(this.estimate);
  }

  private updateDue(): void {
    for (let left = this.uncounted; left >= 0; left--) {
      if (this.drift) this.due.predict(this.drift);
      this.due.update(this.linearization);
    }
    this.uncounted = 0;
  }
}
