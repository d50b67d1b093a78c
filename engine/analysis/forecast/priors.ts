import { dispersionAt } from '../../model/departure-effects.js';
import type { Market } from '../../model/market-fields.js';
import { sum } from '../../support/sum.js';
import type { ForecastSettings, WeightPrior } from './settings.js';
import { driftShare } from './variance.js';

/** The share of a typical cell's variance that is not Poisson noise, and so can carry over to the next slice. */
function excessShare(market: Market): number {
  const cells = market.demand.independent.flat();
  const mean = (sum(cells) + sum(market.demand.volume)) / cells.length;
  const drift = driftShare(market);
  return 1 - 1 / (dispersionAt(market, mean) + drift * drift * mean);
}

/**
 * The priors of the weights in one market. The nearer its counts are to Poisson, the less a departure's own bookings
 * say of its later ones, and the more the estimator can be trusted beside a plain mean of the weekday.
 */
export function priorsFor(
  market: Market,
  { weights, poissonTrust }: ForecastSettings,
): ForecastSettings['weights'] {
  const excess = excessShare(market);
  const trust = poissonTrust * (1 - excess) * (1 - excess);
  const moved = ({ mean, sd }: WeightPrior, by: number): WeightPrior => ({
    mean: sd > 0 ? mean + by : mean,
    sd,
  });
  const { estimate, weekday, pace, momentum } = weights;
  return {
    ...weights,
    estimate: moved(estimate, trust),
    weekday: moved(weekday, -trust),
    pace: moved(pace, (excess - 1) * pace.mean),
    momentum: moved(momentum, (excess - 1) * momentum.mean),
  };
}
