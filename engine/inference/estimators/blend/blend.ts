import { z } from 'zod';
import type { DriftStep } from '../../../../kernels/drift-step.js';
import { type Drift, scaleStep } from '../../../model/drift.js';
import { covarianceOption } from '../../belief/form.js';
import { defineEstimator, type EstimatorContext } from '../../estimator.js';
import { ukf } from '../ukf/ukf.js';
import { Mixture } from './mixture.js';
import { isAllIndependent, WithSmoothing } from './with-smoothing.js';

/** Only demands and volumes drift faster. An elasticity stands in an exponent, where a faster drift could pass the market's limit. */
function fasterDrift({ model, drift }: EstimatorContext, speed: number): Drift {
  let step: DriftStep | undefined;
  return { at: (state) => (step = scaleStep(drift.at(state), speed, model.levelSize, step)) };
}

/**
 * Real demand is calm for months and then turns, and no one drift suits both. This runs three UKFs, one with the
 * market's drift and one each `range` times slower and faster, and follows whichever forecasts best of late.
 * Where all demand is independent, smoothing joins them.
 */
export const blend = defineEstimator({
  options: { range: z.number().min(1).max(10).default(4), covariance: covarianceOption },
  uncertainty: 'variances',
  cost(model, { covariance }, setting) {
    const { secondsPerDeparture, bytes } = ukf.cost!(model, { covariance, jumps: 0 }, setting);
    return { secondsPerDeparture: 3 * secondsPerDeparture, bytes: 3 * bytes };
  },
  async create(context, { range, covariance }) {
    const members = [1 / range, 1, range].map((speed) =>
      ukf.create({ ...context, drift: fasterDrift(context, speed) }, { covariance, jumps: 0 }),
    );
    const filters = new Mixture(context, await Promise.all(members));
    return isAllIndependent(context) ? new WithSmoothing(context, filters) : filters;
  },
});
