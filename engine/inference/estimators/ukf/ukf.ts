import type { Observation } from '../../../../kernels/observation.js';
import type { Belief } from '../../belief/belief.js';
import { DenseBelief } from '../../belief/dense.js';
import { beliefCost, type CovarianceChoice, covarianceOption } from '../../belief/form.js';
import { createBelief } from '../../belief/uncertainty.js';
import { defineEstimator, type Estimator, type EstimatorContext } from '../../estimator.js';
import type { SavedEstimator } from '../../saved.js';
import { UnscentedUpdate } from './update.js';

/** The unscented Kalman filter of §4.1. */
class UnscentedFilter implements Estimator {
  readonly checksSaved = true;
  private step: UnscentedUpdate;

  constructor(
    private readonly context: EstimatorContext,
    covariance: CovarianceChoice,
  ) {
    this.step = this.start(covariance);
    this.estimate.set(context.initialEstimate);
  }

  get posterior(): Belief {
    return this.step.belief;
  }

  get belief() {
    return this.posterior instanceof DenseBelief ? this.posterior.gaussian : undefined;
  }

  get estimate(): Float64Array {
    return this.posterior.mean;
  }

  predict(): void {
    this.posterior.addDrift(this.context.drift.at(this.estimate));
  }

  update(observation: Observation): void {
    this.step.take(observation);
  }

  variances(out: Float64Array): void {
    this.posterior.variances(out);
  }

  multiply(vector: Float64Array, out: Float64Array): void {
    this.posterior.multiply(vector, out);
  }

  save(): SavedEstimator {
    return this.posterior.save();
  }

  /** A dense covariance does not tell its blocks from its columns, so a state goes on in the form that it was saved in. */
  restore(saved: SavedEstimator): void {
    const form = 'blocks' in saved ? 'low-rank' : 'covariance' in saved ? 'dense' : this.posterior.form;
    if (form !== this.posterior.form) this.step = this.start(form);
    this.posterior.restore(saved);
  }

  private start(covariance: CovarianceChoice): UnscentedUpdate {
    const { workspace, model, uncertainty } = this.context;
    const maxCorrelated = model.slices * model.classes;
    return new UnscentedUpdate(
      model,
      createBelief(workspace, model, uncertainty, { covariance, maxCorrelated }),
    );
  }
}

export const ukf = defineEstimator({
  options: { covariance: covarianceOption },
  uncertainty: 'belief',
  cost(model, { covariance }, setting) {
    const form = covariance === 'auto' ? setting.form : covariance;
    const { secondsPerDeparture, bytes } = beliefCost(form, model, setting.market);
    if (form === 'low-rank')
      return {
        secondsPerDeparture: 1.2 * secondsPerDeparture + 6e-8 * model.size,
        bytes: bytes + 400 * model.size,
      };
    // Without a linear part, every cell on sale shares its noise with every other.
    const correlated = model.linearSize > 0 ? 0 : model.slices * model.classes;
    return {
      secondsPerDeparture: secondsPerDeparture + 5e-11 * correlated ** 3,
      bytes: 6 * bytes + 16 * correlated ** 2,
    };
  },
  create: (context, { covariance }) => new UnscentedFilter(context, covariance),
});
