import { type Backend, withWorkspace } from '../../../kernels/backend.js';
import type { Departure, MarketLayout } from '../../files/history/history.js';
import { type Block, toBlock } from '../../model/block.js';
import { HybridModel } from '../../model/demand/hybrid.js';
import type { Market } from '../../model/market-fields.js';
import { parseMarket } from '../../model/market.js';
import { specialDays } from '../../model/special-dates.js';
import { InputError, optionError } from '../../support/input-error.js';
import { LIMITS } from '../../support/limits.js';
import { sum } from '../../support/sum.js';
import { isOnSale } from '../estimate/on-sale.js';
import { calendarCaveats } from './calendar.js';
import { openShares } from './exposure.js';
import { assumedControl, caveats, NOT_CONVERGED } from './caveats.js';
import { standardErrors } from './demand.js';
import { fitDrift } from './drift.js';
import type { NamedDates } from './events.js';
import { fitMeanDemand } from './mean-demand.js';
import { type BookingCurve, fillUnseenSlices } from './new-route.js';
import { fitOverbooking } from './overbooking.js';
import { fitSeats } from './seats.js';
import { fitSystematicSd } from './sensitivity.js';
import { unusualDatesCaveat } from './unusual-dates.js';
import { fitWeekdayShape } from './weekday-shape.js';

export const CLOSURE_KINDS = ['bid-prices', 'booking-limits'] as const;

export interface FitOptions extends Pick<Market, 'specialDates' | 'deniedBoardingCost'> {
  name: string;
  /** Default: the most passengers of any departure. */
  capacity?: number;
  /** Default: the fare nearest to the mean fare paid. */
  referenceFare?: number;
  /** What closed the classes. Default: bid prices, unless the history shows otherwise. */
  closures?: (typeof CLOSURE_KINDS)[number];
  /** The share of a fare that is paid back when its booking is cancelled or stays away. Default: all of it. */
  refund?: number;
  /** Dates of one name share a factor on demand, which is learnt. */
  events?: readonly NamedDates[];
  /** Those of the history's other markets, for a market that has not flown. */
  curves?: readonly BookingCurve[];
  /** Is awaited now and then, and may throw to stop the work. */
  progress?(done: number, total: number): Promise<void>;
}

/**
 * A market calibrated from a history, and what the history could not show.
 *
 * @example
 * const { market, caveats }: FitAnswer = await fit(history, { capacity: 180 });
 */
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

/** The median of the days between departures, which a pause between seasons does not move. */
function usualGap(departures: readonly Departure[]): number {
  const gaps = departures.slice(1).map(({ day }, index) => day - departures[index].day);
  return Math.min(LIMITS.days, gaps.sort((a, b) => a - b)[(gaps.length - 1) >> 1] ?? 1);
}

/** Five digits are more than a history can tell, and keep the file readable. */
const rounded = <T>(value: T): T =>
  JSON.parse(
    JSON.stringify(value, (_, entry: unknown) =>
      typeof entry === 'number' && !Number.isInteger(entry) ? Number(entry.toPrecision(5)) : entry,
    ),
  );

/** A market from its history alone: the mean demand, its weekdays and calendar, and then how it drifts. */
export async function fitMarket(
  history: readonly Departure[],
  layout: MarketLayout,
  options: FitOptions,
  backend: Backend,
): Promise<FitAnswer> {
  const { classes, sliceEdges } = layout;
  const { specialDates, deniedBoardingCost } = options;
  const special = specialDays(options);
  const begun = history.filter(({ endedSlices }) => endedSlices !== 0);
  if (begun.length === 0)
    throw new InputError('The history has no slice that has ended, so there is nothing to fit yet');
  const departures = begun.filter(({ day }) => !special.has(day));
  if (departures.length === 0)
    throw optionError('specialDates', 'leaves no ordinary departure to learn from');
  const slices = sliceEdges.length - 1;
  const blockOf = (vector: Float64Array): Block => toBlock(vector, slices, classes.length);
  const nothing = blockOf(new Float64Array(slices * (classes.length + 1) + 3));
  const { name, capacity, events = [], referenceFare = middleFare(layout, departures) } = options;
  const { caveat: ofSeats, ...seats } =
    capacity === undefined ? fitSeats(history, classes.length) : { capacity };
  const given = { name, ...seats, classes, sliceEdges, referenceFare };
  const model = new HybridModel({ ...given, demand: nothing, driftSd: nothing });
  const mean = fitMeanDemand(given, model, departures, {
    bidPrices: options.closures && options.closures === 'bid-prices',
    events,
  });
  const { fit, feedback, calendar } = mean;
  const { weekdayFactors } = mean.days;
  const measured = {
    ...fit,
    errors: await withWorkspace(backend, (workspace) => standardErrors(model, fit, workspace)),
  };
  const weekdayShape = fit.sensitive
    ? undefined
    : fitWeekdayShape(model, fit.state, departures, weekdayFactors);
  const systematicSd = fit.sensitive ? blockOf(fitSystematicSd(model, departures, mean)) : undefined;
  const borrowed = fillUnseenSlices(measured, departures, layout, options.curves ?? []);
  const base = {
    ...given,
    demand: blockOf(fit.state),
    driftSd: nothing,
    driftDays: usualGap(history),
    weekdayFactors,
    weekdayShape,
    calendar,
    closureFeedback: feedback?.bidPrices ? feedback.seats : undefined,
  };
  const drifting = await fitDrift(base, measured, departures, backend, options.progress);
  const fittedOpen = fit.sensitive ? openShares(fit.exposure, classes.length) : undefined;
  const overbooking = fitOverbooking(history, layout, options);
  const market = parseMarket(
    {
      ...rounded({ ...drifting.market, systematicSd, fittedOpen, cancellation: overbooking.cancellation }),
      ...given,
      ...(special.size > 0 && { specialDates }),
      ...(deniedBoardingCost !== undefined && { deniedBoardingCost }),
    },
    'the fitted market',
  );
  const assumed = feedback && !options.closures ? [assumedControl(feedback)] : [];
  return {
    market,
    caveats: [
      ...(borrowed ? [borrowed] : []),
      ...caveats(market, measured, departures, feedback),
      ...assumed,
      ...overbooking.caveats,
      ...calendarCaveats(
        calendar,
        events,
        departures.filter((departure) => !isOnSale(departure)),
      ),
      ...unusualDatesCaveat(departures, mean.days.totals),
      ...(mean.converged ? [] : [NOT_CONVERGED.demand]),
      ...(drifting.converged ? [] : [NOT_CONVERGED.drift]),
      ...(ofSeats ? [ofSeats] : []),
    ],
  };
}
