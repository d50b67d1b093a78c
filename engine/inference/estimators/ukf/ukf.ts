import type { Observation } from '../../../../kernels/observation.js';
import type { DemandModel } from '../../../model/demand/demand-model.js';
import type { Belief } from '../../belief/belief.js';
import {
  beliefCost,
  type Cost,
  type CovarianceChoice,
  covarianceOption,
  type Form,
} from '../../belief/form.js';
import { createBelief } from '../../belief/uncertainty.js';
import { defineEstimator, type EstimatorContext } from '../../estimator.js';
import { costWithJumps, type Filter, jumpsOption, withJumps } from '../../jumps/with-jumps.js';
import type { SavedEstimator } from '../../saved.js';
import { UnscentedUpdate } from './update.js';

/** The unscented Kalman filter of §4.1. */
class UnscentedFilter implements Filter {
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

  get correctable(): Belief {
    return this.posterior;
  }

  get estimate(): Float64Array {
    return this.posterior.mean;
  }

  predict(): void {
    this.posterior.addDrift(this.context.drift.at(this.estimate));
  }

  update(observation: Observation): number {
    return this.step.take(observation);
  }

  variances(out: Float64Array): void {
    this.posterior.variances(out);
  }

  covariance(row: number, column: number): number {
    return this.posterior.at(row, column);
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

function plainCost(form: Form, model: DemandModel, { secondsPerDeparture, bytes }: Cost): Cost {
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
}

export const ukf = defineEstimator({
  options: { covariance: covarianceOption, jumps: jumpsOption },
  uncertainty: 'belief',
  cost(model, { covariance, jumps }, setting) {
    const form = covariance === 'auto' ? setting.form : covariance;
    const belief = beliefCost(form, model, setting.market);
    return costWithJumps(plainCost(form, model, belief), belief.bytes / 2, model, jumps);
  },
  create: (context, { covariance, jumps }) =>
    withJumps(new UnscentedFilter(context, covariance), context, jumps),
});
