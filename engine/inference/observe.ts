import type { Observation } from '../../kernels/observation.js';
import type { Demand } from '../model/demand/demand.js';
import { dispersionAt } from '../model/departure-effects.js';
import type { Priced } from '../model/fare-effect.js';
import type { Estimator } from './estimator.js';
import { CountLikelihood, logNegativeBinomial, logPoisson } from './likelihood/counts.js';

/**
 * Updates an estimator with a departure as it was recorded. Returns the log probability of its bookings given all
 * earlier ones, or null if the estimator has no likelihood.
 */
export async function observeDeparture(
  estimator: Estimator,
  demand: Demand,
  recorded: Priced,
  day: number,
): Promise<number | null> {
  const rescaled = demand.effects.rescaled(recorded, day, estimator.estimate);
  const logLikelihood = await estimator.update(rescaled);
  if (typeof logLikelihood !== 'number' || Number.isNaN(logLikelihood)) return null;
  // Weekdays and fares change only the time on sale, which leaves the probability of the counts as it is.
  if (dispersionAt(demand.market, 1) === 1) return logLikelihood;
  return logLikelihood + logDispersionRatio(demand, estimator.estimate, recorded, rescaled, day);
}

/**
 * With dispersion, the estimator is given scaled counts y′ and a Poisson likelihood q(y′ | x), while the recorded
 * counts y are negative binomial, p(y | x). Then p(y) = q(y′) · E[p(y | x) / q(y′ | x)] over the posterior of the state
 * x. The scaling is chosen to make that ratio nearly flat in x, so it is taken at the posterior mean.
 */
function logDispersionRatio(
  { market, model, effects }: Demand,
  state: Float64Array,
  recorded: Priced,
  rescaled: Observation,
  day: number,
): number {
  const { bookings, open } = recorded;
  const means = new Float64Array(open.length);
  const scaledMeans = new Float64Array(open.length);
  model.expect(state, rescaled, scaledMeans);
  model.expect(effects.expected(state, day), effects.atFaresMet(recorded, state), means);
  let sum = 0;
  for (let cell = 0; cell < open.length; cell++) {
    if (rescaled.open[cell] <= 0) continue;
    sum +=
      logNegativeBinomial(bookings[cell], means[cell], dispersionAt(market, means[cell]) - 1) -
      logPoisson(rescaled.bookings[cell], scaledMeans[cell]);
  }
  return sum;
}

/** The log probability of an observation if `state` is known. `means` is scratch, with an entry for each cell. */
export function logLikelihoodAt(
  { market, model, effects }: Demand,
  state: Float64Array,
  observation: Observation,
  day: number,
  means: Float64Array,
): number {
  const { bookings, open } = observation;
  const likelihood = new CountLikelihood();
  model.expect(effects.expected(state, day), observation, means);
  for (let cell = 0; cell < open.length; cell++)
    if (open[cell] > 0) likelihood.add(bookings[cell], means[cell], dispersionAt(market, means[cell]) - 1);
  return likelihood.total;
}
