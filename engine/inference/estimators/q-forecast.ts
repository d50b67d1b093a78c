import { z } from 'zod';
import { FLOOR } from '../../../kernels/floor.js';
import { sellUp } from '../../model/demand/hybrid.js';
import { sliceElasticity } from '../../model/elasticity.js';
import { defineEstimator, savedAs } from '../estimator.js';
import { hybridShape } from '../hybrid-only.js';

/**
 * Hybrid Q-forecasting. Bookings in the cheapest class on sale count as price-sensitive, and a given sell-up curve
 * scales them to one fare. Bookings above it count as independent. Both are smoothed; the curve is never learned.
 */
export const qForecast = defineEstimator({
  options: {
    smoothing: z.number().gt(0).max(1).default(0.1),
    /** The sell-up curve has this many times the market's elasticity. */
    elasticityFactor: z.number().gt(0).max(10).default(1),
  },
  hybridOnly: true,
  create({ market, model, initialEstimate }, { smoothing, elasticityFactor }) {
    const { slices, classes, markups, anchorWeights } = hybridShape(model, 'q-forecast');
    const estimate = initialEstimate.slice();
    const given = market.demand.elasticity.map((value) => Math.max(FLOOR, value * elasticityFactor));
    estimate.set(given, model.levelSize);
    const sellUps = Float64Array.from({ length: slices * classes }, (_, cell) =>
      sellUp(sliceElasticity(anchorWeights, given, Math.floor(cell / classes)), markups[cell % classes]),
    );
    const smooth = (index: number, surprise: number): void => {
      estimate[index] = Math.max(FLOOR, estimate[index] + smoothing * surprise);
    };
    return {
      estimate,
      update({ bookings, open, lowest }) {
        for (let slice = 0, cell = 0; slice < slices; slice++) {
          const volume = estimate[model.linearSize + slice];
          let surprise = 0;
          for (let fareClass = 0; fareClass < classes; fareClass++, cell++) {
            if (open[cell] <= 0) continue;
            // A class that was the cheapest for a part of the slice shares its bookings as the forecast would.
            const asCheapest = lowest[cell] * (estimate[cell] + volume * sellUps[cell]);
            const above = (open[cell] - lowest[cell]) * estimate[cell];
            const sensitive = (bookings[cell] * asCheapest) / (asCheapest + above);
            surprise += sensitive / sellUps[cell] - lowest[cell] * volume;
            smooth(cell, bookings[cell] - sensitive - above);
          }
          smooth(model.linearSize + slice, surprise);
        }
      },
      ...savedAs({ estimate }),
    };
  },
});
