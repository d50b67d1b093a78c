import { z } from 'zod';
import { FLOOR } from '../../../kernels/floor.js';
import { defineEstimator } from '../estimator.js';
import { RollingWindow } from '../likelihood/window.js';
import { asIndependent } from './independent.js';

/**
 * EM unconstraining of independent Poisson demand, over a rolling window. The E-step adds to each departure's bookings
 * the demand expected while the class was closed, and the M-step takes their mean.
 */
export const em = defineEstimator({
  options: {
    window: z.int().min(1).max(1000).default(25),
    /** Per departure, from the last estimate. Stopping early keeps a class that was hardly open from running wild. */
    iterations: z.int().min(1).max(1000).default(10),
  },
  hasEfficiency: false,
  hybridOnly: true,
  cost: ({ size }, { window, iterations }) => ({
    secondsPerDeparture: 6e-9 * size * (window + iterations),
    bytes: 24 * size * window,
  }),
  create({ model, initialEstimate }, options) {
    const estimate = asIndependent(model, initialEstimate);
    const cells = model.slices * model.classes;
    const window = new RollingWindow(options.window, cells);
    return {
      estimate,
      update(observation) {
        window.add(observation);
        for (let cell = 0; cell < cells; cell++) {
          let booked = 0;
          let closed = options.window;
          for (const { bookings, open } of window.departures) {
            if (open[cell] > 0) booked += bookings[cell];
            closed -= open[cell];
          }
          for (let iteration = 0; iteration < options.iterations; iteration++)
            estimate[cell] = Math.max(FLOOR, (booked + closed * estimate[cell]) / options.window);
        }
      },
      ...window.savedWith(estimate),
    };
  },
});
