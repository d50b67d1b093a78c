import { z } from 'zod';
import { FLOOR } from '../../../kernels/floor.js';
import { createOffers, type DemandModel } from '../../model/demand/demand-model.js';
import { defineEstimator, savedAs } from '../estimator.js';

/** The hybrid state in which every customer wants exactly the dearest class that they would pay for. */
export function asIndependent(model: DemandModel, state: Float64Array): Float64Array {
  const offers = createOffers(model);
  model.offers(state, offers);
  const independent = state.slice().fill(FLOOR, 0, model.levelSize);
  for (const [cell, demand] of offers.demand.entries()) {
    independent[cell] = Math.max(FLOOR, demand - (cell % model.classes > 0 ? offers.demand[cell - 1] : 0));
  }
  return independent;
}

/** The baseline of §5.3: smooths each class's bookings as if nobody ever bought down. */
export const independent = defineEstimator({
  options: { smoothing: z.number().gt(0).max(1).default(0.1) },
  hasEfficiency: false,
  hybridOnly: true,
  create({ model, initialEstimate }, { smoothing }) {
    const estimate = asIndependent(model, initialEstimate);
    return {
      estimate,
      update({ bookings, open }) {
        for (let cell = 0; cell < open.length; cell++) {
          if (open[cell] <= 0) continue;
          estimate[cell] = Math.max(
            FLOOR,
            estimate[cell] + smoothing * (bookings[cell] - open[cell] * estimate[cell]),
          );
        }
      },
      ...savedAs({ estimate }),
    };
  },
});
