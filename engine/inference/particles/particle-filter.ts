import { z } from 'zod';
import type { ParticleCloud, Proposal, Resampling } from '../../../kernels/cloud.js';
import type { DriftStep } from '../../../kernels/drift-step.js';
import type { Observation } from '../../../kernels/observation.js';
import { clampToFloor } from '../../model/drift.js';
import { LIMITS } from '../../support/limits.js';
import { oneOf } from '../../support/parse.js';
import type { Estimator, EstimatorContext, SavedEstimator } from '../estimator.js';

export const particleOptions = (particles: number, resampling: Resampling) => ({
  particles: z.int().min(1).max(LIMITS.particles).default(particles),
  resampling: oneOf('resampling', ['multinomial', 'systematic']).default(resampling),
  /** As a share of the particles. */
  resampleBelow: z.number().min(0).max(1).default(0.5),
});

interface Options {
  particles: number;
  proposal: Proposal;
  resampling: Resampling;
  resampleBelow: number;
}

/** Sequential importance resampling (§4.2), on any cloud. */
export class ParticleFilter implements Estimator {
  readonly estimate: Float64Array;
  readonly health: { effectiveSize: number; resamplings: number };
  private readonly variance: Float64Array;
  private drift: DriftStep | null = null;
  private step = 0;

  constructor(
    private readonly context: EstimatorContext,
    private readonly cloud: ParticleCloud,
    private readonly options: Options,
  ) {
    this.estimate = context.initialEstimate.slice();
    this.variance = this.estimate.map((_, index) => context.uncertainty.at(index, index));
    this.health = { effectiveSize: options.particles, resamplings: 0 };
  }

  /** The guided proposal looks at the bookings, so the move itself waits for them. */
  predict(): void {
    this.drift = this.context.drift.at(this.estimate);
  }

  async update(observation: Observation): Promise<void> {
    const { cloud, options, health } = this;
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
    };
  }

  async restore(saved: SavedEstimator): Promise<void> {
    this.estimate.set(saved.estimate);
    this.variance.set(saved.variance);
    this.step = saved.step[0];
    await this.cloud.write({
      particles: Float32Array.from(saved.particles),
      logWeights: Float64Array.from(saved.logWeights),
    });
  }
}
