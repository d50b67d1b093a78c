import { z } from 'zod';
import { FLOOR } from '../../../kernels/floor.js';
import { createLinearization } from '../../model/demand/demand-model.js';
import { defineEstimator, savedAs } from '../estimator.js';

/** Simple estimation (§5.3.2): each parameter's least-squares step with all others held fixed, smoothed, then limited. */
export const se = defineEstimator({
  options: {
    smoothing: z.number().gt(0).max(1).default(0.1),
    limit: z.number().gt(0).max(10).default(0.25),
  },
  create({ model, initialEstimate }, { smoothing, limit }) {
    const estimate = initialEstimate.slice();
    const linearization = createLinearization(model);
    const { rows, cells, expected } = linearization;
    const products = new Float64Array(model.size);
    const squares = new Float64Array(model.size);
    return {
      estimate,
      update(observation) {
        model.linearize(estimate, observation, linearization);
        products.fill(0);
        squares.fill(0);
        for (let row = 0; row < rows.count; row++) {
          const residual = observation.bookings[cells[row]] - expected[row];
          for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
            products[rows.columns[entry]] += rows.values[entry] * residual;
            squares[rows.columns[entry]] += rows.values[entry] * rows.values[entry];
          }
        }
        for (let index = 0; index < model.size; index++) {
          if (squares[index] === 0) continue;
          const most = limit * estimate[index];
          const step = Math.max(-most, Math.min(most, (smoothing * products[index]) / squares[index]));
          estimate[index] = Math.max(FLOOR, estimate[index] + step);
        }
      },
      ...savedAs({ estimate }),
    };
  },
});
