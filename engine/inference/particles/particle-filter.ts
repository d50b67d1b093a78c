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

export const particleOptions = (particles: number, resampling: Resampling) => ({
  particles: z.int().min(1).max(LIMITS.particles).default(particles),
  resampling: oneOf('resampling', ['multinomial', 'systematic']).default(resampling),
  /** As a share of the particles. */
  resampleBelow: z.number().min(0).max(1).default(0.5),
});

/** By then the due variance has settled. */
const MOST_UNCOUNTED = 10_000;

interface Options {
  particles: number;
  proposal: Proposal;
  resampling: Resampling;
  resampleBelow: number;
}

/** Sequential importance resampling (§4.2), on any cloud. */
export class ParticleFilter implements Estimator {
  readonly estimate: Float64Array;
  readonly health: CloudHealth;
  private readonly variance: Float64Array;
  private readonly due: DueVariance;
  private readonly linearization: Linearization;
  /** The departures of a state that was saved without its due variance. The next one stands in for them. */
  private uncounted = 0;
  private drift: DriftStep | null = null;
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
    const { cloud, options, health } = this;
    this.context.model.linearize(this.estimate, observation, this.linearization);
    this.updateDue();
    await cloud.move(observation, this.drift, options.proposal, ++this.step);
    this.drift = null;
    health.effectiveSize = await cloud.weigh(this.estimate, this.variance);
    clampToFloor(this.estimate);
    if (health.effectiveSize < options.resampleBelow * options.particles) {
      await cloud.resample(options.resampling, this.step);
      health.resamplings++;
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

  private updateDue(): void {
    for (let left = this.uncounted; left >= 0; left--) {
      if (this.drift) this.due.predict(this.drift);
      this.due.update(this.linearization);
    }
    this.uncounted = 0;
  }
}
