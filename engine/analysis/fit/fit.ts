import { type Backend, withWorkspace } from '../../../kernels/backend.js';
import type { Departure, MarketLayout } from '../../files/history/history.js';
import { type Block, toBlock } from '../../model/block.js';
import { HybridModel } from '../../model/demand/hybrid.js';
import type { Market } from '../../model/market-fields.js';
import { parseMarket } from '../../model/market.js';
import { LIMITS } from '../../support/limits.js';
import { sum } from '../../support/sum.js';
import { assumedControl, caveats } from './caveats.js';
import { standardErrors } from './demand.js';
import { fitDrift } from './drift.js';
import { fitMeanDemand } from './mean-demand.js';
import { fitSystematicSd } from './sensitivity.js';
import { fitWeekdayShape } from './weekday-shape.js';

export const CLOSURE_KINDS = ['bid-prices', 'booking-limits'] as const;

export interface FitOptions {
  name: string;
  /** Default: the most bookings of any departure. */
  capacity?: number;
  /** Default: the fare nearest to the mean fare paid. */
  referenceFare?: number;
  /** What closed the classes. Default: bid prices, unless the history shows otherwise. */
  closures?: (typeof CLOSURE_KINDS)[number];
}

export interface FitAnswer {
  market: Market;
  /** What the history could not identify. */
  caveats: string[];
}

function middleFare({ classes }: MarketLayout, departures: readonly Departure[]): number {
  const paid = departures.map(({ bookings }) =>
    sum(bookings.map((count, cell) => count * classes[cell % classes.length].fare)),
  );
  const mean = sum(paid) / sum(departures.map(({ bookings }) => sum(bookings)));
  return classes
    .map(({ fare }) => fare)
    .reduce((best, fare) => (Math.abs(fare - mean) < Math.abs(best - mean) ? fare : best));
}

/** Five digits are more than a history can tell, and keep the file readable. */
const rounded = <T>(value: T): T =>
  JSON.parse(
    JSON.stringify(value, (_, entry: unknown) =>
      typeof entry === 'number' ? Number(entry.toPrecision(5)) : entry,
    ),
  );

/** A market from its history alone: the mean demand, its weekdays, and then how it drifts. */
export async function fitMarket(
  departures: readonly Departure[],
  layout: MarketLayout,
  options: FitOptions,
  backend: Backend,
): Promise<FitAnswer> {
  const { classes, sliceEdges } = layout;
  const slices = sliceEdges.length - 1;
  const blockOf = (vector: Float64Array): Block => toBlock(vector, slices, classes.length);
  const nothing = blockOf(new Float64Array(slices * (classes.length + 1) + 3));
  const fullest = departures.reduce((most, { bookings }) => Math.max(most, sum(bookings)), 1);
  const {
    name,
    capacity = Math.min(LIMITS.seats, fullest),
    referenceFare = middleFare(layout, departures),
  } = options;
  const given = { name, capacity, classes, sliceEdges, referenceFare };
  const model = new HybridModel({ ...given, demand: nothing, driftSd: nothing });
  const mean = fitMeanDemand(model, departures, options.closures && options.closures === 'bid-prices');
  const { fit, feedback } = mean;
  const { weekdayFactors } = mean.calendar;
  const measured = {
    ...fit,
    errors: await withWorkspace(backend, (workspace) => standardErrors(model, fit, workspace)),
  };
  const weekdayShape = fit.sensitive
    ? undefined
    : fitWeekdayShape(model, fit.state, departures, weekdayFactors);
  const base = {
    ...given,
    demand: blockOf(fit.state),
    driftSd: nothing,
    weekdayFactors,
    weekdayShape,
    closureFeedback: feedback?.bidPrices ? feedback.seats : undefined,
  };
  const drifting = await fitDrift(base, measured, departures, backend);
  const systematicSd = fit.sensitive ? blockOf(fitSystematicSd(model, departures, mean)) : undefined;
  const market = parseMarket({ ...rounded({ ...drifting, systematicSd }), ...given }, 'the fitted market');
  const assumed = feedback && !options.closures ? [assumedControl(feedback)] : [];
  return { market, caveats: [...caveats(market, measured, departures.length, feedback), ...assumed] };
}
