import { z } from 'zod';
import type { Drift } from '../../../model/drift.js';
import { defineEstimator, type EstimatorContext } from '../../estimator.js';
import { ukf } from '../ukf/ukf.js';
import { Mixture } from './mixture.js';
import { isAllIndependent, WithSmoothing } from './with-smoothing.js';

/** Elasticities keep their drift: they stand in an exponent, where a market limits it. */
function fasterDrift({ model, drift, initialEstimate }: EstimatorContext, speed: number): Drift {
  const first = drift.at(initialEstimate);
  const step = { sd: first.sd.slice(), factors: first.factors.map((factor) => factor.slice()) };
  const scale = (from: Float64Array, into: Float64Array): void => {
    for (let index = 0; index < from.length; index++)
      into[index] = (index < model.levelSize ? speed : 1) * from[index];
  };
  return {
    at(state) {
      const { sd, factors } = drift.at(state);
      scale(sd, step.sd);
      for (let factor = 0; factor < factors.length; factor++) scale(factors[factor], step.factors[factor]);
      return step;
    },
  };
}

/**
 * Real demand is calm for months and then turns, and no one drift suits both. This runs three UKFs, one with the
 * market's drift and one each `range` times slower and faster, and follows whichever forecasts best of late.
 * Where all demand is independent, smoothing joins them.
 */
export const blend = defineEstimator({
  options: { range: z.number().min(1).max(10).default(4) },
  uncertainty: 'variances',
  cost(model) {
    const { secondsPerDeparture, bytes } = ukf.cost!(model, {});
    return { secondsPerDeparture: 3 * secondsPerDeparture, bytes: 3 * bytes };
  },
  async create(context, { range }) {
    const members = [1 / range, 1, range].map((speed) =>
      ukf.create({ ...context, drift: fasterDrift(context, speed) }, {}),
    );
    const filters = new Mixture(context, await Promise.all(members));
    return isAllIndependent(context) ? new WithSmoothing(context, filters) : filters;
  },
});
