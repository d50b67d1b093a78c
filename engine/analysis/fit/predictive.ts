import { type Backend, withWorkspace } from '../../../kernels/backend.js';
import type { Observation } from '../../../kernels/observation.js';
import type { Departure } from '../../files/history/history.js';
import { beliefOf } from '../../inference/belief/of-estimator.js';
import { logNegativeBinomial } from '../../inference/likelihood/counts.js';
import type { Block } from '../../model/block.js';
import { createLinearization } from '../../model/demand/demand-model.js';
import { describeDemand } from '../../model/demand/demand.js';
import { cellFactor, dayFactor, dispersionAt } from '../../model/departure-effects.js';
import type { Market } from '../../model/market-fields.js';
import { createObservation } from '../../model/observation.js';
import { parseEstimator } from '../../parts/table.js';
import { sum } from '../../support/sum.js';
import { Learner } from '../estimate/learner.js';

/** A dense filter costs the cube of its size, so a larger market is scored in parts of about this many parameters. */
const PART_PARAMETERS = 100;
/** No forecast is scored as lower, so that one booking in a dead cell does not decide the fit. */
const LEAST_FORECAST = 0.01;

/** Departures in a row, added up. Their weekdays, calendar and fares are in their time on sale. */
export type Batch = Observation & Pick<Departure, 'label' | 'day'>;

/** Drift is slow, so a few departures together show it as well as each alone, in a fraction of the time. */
export function batchesOf(market: Market, departures: readonly Departure[], size: number): Batch[] {
  const { effects, state } = describeDemand(market);
  // Without volumes every cell is linear, and a filter that is told so needs no sigma points.
  const isSensitive = market.demand.volume.some((volume) => volume > 0);
  const batches: Batch[] = [];
  for (let end = departures.length; end >= size; end -= size) {
    const members = departures.slice(end - size, end);
    const batch = createObservation(members[0].open.length);
    for (const departure of members) {
      const { bookings, open, lowest } = effects.atFaresMet(departure, state);
      for (let cell = 0; cell < open.length; cell++) {
        batch.bookings[cell] += bookings[cell];
        batch.open[cell] += open[cell] * cellFactor(market, departure.day, cell);
        if (isSensitive) batch.lowest[cell] += lowest[cell] * dayFactor(market, departure.day);
      }
    }
    batches.unshift({ ...batch, label: '', day: sum(members.map(({ day }) => day)) / size });
  }
  return batches;
}

/** Appends the log-likelihood of each slice of each batch to `scores`. */
function scorePart(
  scores: number[],
  market: Market,
  batches: readonly Batch[],
  backend: Backend,
): Promise<void> {
  return withWorkspace(backend, async (workspace) => {
    const learner = await Learner.create(market, parseEstimator('ukf'), workspace);
    const { estimator, demand } = learner;
    const belief = beliefOf(estimator)!;
    const linearization = createLinearization(demand.model);
    const { rows, cells, expected } = linearization;
    for (const batch of batches) {
      const ofSlices = market.demand.volume.map(() => 0);
      learner.driftTo(batch.day, market.driftDays);
      demand.model.linearize(estimator.estimate, batch, linearization);
      for (let row = 0; row < rows.count; row++) {
        const mean = Math.max(LEAST_FORECAST, expected[row]);
        const excess = dispersionAt(market, mean) - 1 + belief.varianceOf(rows, row) / mean;
        ofSlices[Math.floor(cells[row] / market.classes.length)] += logNegativeBinomial(
          batch.bookings[cells[row]],
          mean,
          excess,
        );
      }
      scores.push(...ofSlices);
      await estimator.update(demand.effects.rescaled(batch, batch.day, estimator.estimate));
    }
  });
}

/** The slices from `first` up to `end`, as a market of batches of `size` departures. */
function partOf(market: Market, first: number, end: number, size: number): Market {
  const cut = ({ independent, volume, elasticity }: Block): Block => ({
    independent: independent.slice(first, end),
    volume: volume.slice(first, end),
    elasticity,
  });
  const { sliceEdges, demand, driftSd, priorSd, kFactor = 0 } = market;
  return {
    ...market,
    sliceEdges: sliceEdges.slice(first, end + 1),
    demand: cut(demand),
    driftSd: cut(driftSd),
    priorSd: cut(priorSd!),
    // The mean of n departures' random factors has 1/n of their variance.
    kFactor: kFactor / Math.sqrt(size),
    weekdayFactors: undefined,
    weekdayShape: undefined,
    calendar: undefined,
    closureFeedback: undefined,
  };
}

/** The log-likelihood of each slice of each batch: that of its cells, each under the UKF's forecast from the batches before. */
export async function scoreForecasts(
  market: Market,
  batches: readonly Batch[],
  size: number,
  backend: Backend,
): Promise<Float64Array> {
  const classes = market.classes.length;
  const slices = market.sliceEdges.length - 1;
  const parts = Math.min(slices, Math.ceil((slices * (classes + 1)) / PART_PARAMETERS));
  const scores: number[] = [];
  for (let part = 0; part < parts; part++) {
    const [first, end] = [part, part + 1].map((edge) => Math.round((edge * slices) / parts));
    const cut = (cells: Float64Array): Float64Array => cells.subarray(first * classes, end * classes);
    const seen = batches.map(({ label, day, bookings, open, lowest }) => ({
      label,
      day,
      bookings: cut(bookings),
      open: cut(open),
      lowest: cut(lowest),
    }));
    await scorePart(scores, partOf(market, first, end, size), seen, backend);
  }
  return Float64Array.from(scores);
}
