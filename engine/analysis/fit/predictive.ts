import { type Backend, withWorkspace } from '../../../kernels/backend.js';
import { log } from '../../../kernels/portable-math.js';
import type { Departure } from '../../files/history/history.js';
import { beliefOf } from '../../inference/belief/of-estimator.js';
import type { Block } from '../../model/block.js';
import { createLinearization } from '../../model/demand/demand-model.js';
import { cellFactor, dispersionAt } from '../../model/departure-effects.js';
import type { Market } from '../../model/market-fields.js';
import { parseEstimator } from '../../parts/table.js';
import { Learner } from '../estimate/learner.js';

/** A dense filter costs the cube of its size, so a larger market is scored in parts of about this many parameters. */
const PART_PARAMETERS = 100;
/** No forecast is scored as lower, so that one booking in a dead cell does not decide the fit. */
const LEAST_FORECAST = 0.01;

/** Sums over all cells of all departures. */
export interface Scores {
  /** The log-likelihood of the bookings under the whole forecast distribution, and as Poisson counts of its mean. */
  distribution: number;
  point: number;
  /** Of the forecast distribution. */
  mean: number;
  variance: number;
}

/** Stirling's series, after stepping up to where it is exact to eight digits. */
function logGamma(value: number): number {
  let product = 1;
  for (; value < 10; value++) product *= value;
  const series = (1 / 12 - 1 / (360 * value * value)) / value;
  return (value - 0.5) * log(value) - value + log(Math.sqrt(2 * Math.PI) / product) + series;
}

/** The negative binomial log probability without its log(count!), for a variance of mean · (1 + excess). */
export function logNegativeBinomial(count: number, mean: number, excess: number): number {
  if (excess < 1e-6) return count * log(mean) - mean;
  const shape = mean / excess;
  const none = -shape * log(1 + excess);
  return count === 0
    ? none
    : none + logGamma(count + shape) - logGamma(shape) + count * log(excess / (1 + excess));
}

function addScores(
  total: Scores,
  market: Market,
  departures: readonly Departure[],
  backend: Backend,
): Promise<void> {
  return withWorkspace(backend, async (workspace) => {
    const learner = await Learner.create(market, parseEstimator('ukf'), workspace);
    const { estimator, demand } = learner;
    const belief = beliefOf(estimator)!;
    const linearization = createLinearization(demand.model);
    const { rows, cells, expected } = linearization;
    for (const departure of departures) {
      await learner.learn(departure, () => {
        demand.model.linearize(
          estimator.estimate,
          demand.effects.atFaresMet(departure, estimator.estimate),
          linearization,
        );
        for (let row = 0; row < rows.count; row++) {
          // Only a market without volumes is fitted a weekday shape, so this factor holds for the whole cell.
          const factor = cellFactor(market, departure.day, cells[row]);
          const mean = Math.max(LEAST_FORECAST, factor * expected[row]);
          const excess =
            dispersionAt(market, mean) - 1 + (factor * factor * belief.varianceOf(rows, row)) / mean;
          const count = departure.bookings[cells[row]];
          total.distribution += logNegativeBinomial(count, mean, excess);
          total.point += logNegativeBinomial(count, mean, 0);
          total.mean += mean;
          total.variance += mean * (1 + excess);
        }
      });
    }
  });
}

/** The slices from `first` up to `end`, as a market of their own. */
function partOf(market: Market, first: number, end: number): Market {
  const cut = ({ independent, volume, elasticity }: Block): Block => ({
    independent: independent.slice(first, end),
    volume: volume.slice(first, end),
    elasticity,
  });
  const { sliceEdges, demand, driftSd, priorSd } = market;
  return {
    ...market,
    sliceEdges: sliceEdges.slice(first, end + 1),
    demand: cut(demand),
    driftSd: cut(driftSd),
    priorSd: cut(priorSd!),
    weekdayShape: market.weekdayShape?.map((rows) => rows.slice(first, end)),
  };
}

/** Scores each cell's bookings under the UKF's forecast of them from the departures before. */
export async function scoreForecasts(
  market: Market,
  departures: readonly Departure[],
  backend: Backend,
): Promise<Scores> {
  const classes = market.classes.length;
  const slices = market.sliceEdges.length - 1;
  const parts = Math.min(slices, Math.ceil((slices * (classes + 1)) / PART_PARAMETERS));
  const total = { distribution: 0, point: 0, mean: 0, variance: 0 };
  // Without volumes every cell is linear, and a filter that is told so needs no sigma points.
  const isSensitive = market.demand.volume.some((volume) => volume > 0);
  const never = new Float64Array(slices * classes);
  for (let part = 0; part < parts; part++) {
    const [first, end] = [part, part + 1].map((edge) => Math.round((edge * slices) / parts));
    const cut = (cells: Float64Array): Float64Array => cells.subarray(first * classes, end * classes);
    const seen = departures.map(({ label, day, bookings, open, lowest, fares }) => ({
      label,
      day,
      bookings: cut(bookings),
      open: cut(open),
      lowest: cut(isSensitive ? lowest : never),
      fares: fares && cut(fares),
    }));
    await addScores(total, partOf(market, first, end), seen, backend);
  }
  return total;
}
