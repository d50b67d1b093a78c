import { z } from 'zod';
import { defineEstimator } from '../estimator.js';
import { createLikelihood } from '../likelihood/any-model-likelihood.js';
import { ModeFinder } from '../likelihood/newton.js';
import { RollingWindow } from '../likelihood/window.js';

/** Maximum likelihood (§5.3.3): the mode of eq. 40 over a rolling window, under the prior N(last estimate, Q). */
export const mle = defineEstimator({
  options: { window: z.int().min(1).max(1000).default(25) },
  cost: (model, { window }) =>
    model.hybrid
      ? { secondsPerDeparture: 2e-8 * model.size * window, bytes: 40 * model.size * window }
      : {
          secondsPerDeparture: 6e-7 * model.slices * model.classes * window + 1e-9 * model.size ** 3,
          bytes: 24 * model.slices * model.classes * window + 16 * model.size ** 2,
        },
  create({ model, drift, initialEstimate }, options) {
    const estimate = initialEstimate.slice();
    const variances = new Float64Array(model.size);
    const window = new RollingWindow(options.window, model.slices * model.classes);
    const likelihood = createLikelihood(model, options.window);
    const finder = new ModeFinder(likelihood, model.size);
    return {
      estimate,
      update(observation) {
        // The arrow solve needs a diagonal prior, so common factors count only towards each variance.
        const { sd, factors } = drift.at(estimate);
        for (let index = 0; index < model.size; index++) {
          variances[index] = sd[index] * sd[index];
          for (const factor of factors) variances[index] += factor[index] * factor[index];
        }
        window.add(observation);
        likelihood.observe(window.departures);
        finder.maximize(estimate, variances);
      },
      ...window.savedWith(estimate),
    };
  },
});
