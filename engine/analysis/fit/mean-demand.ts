import type { Observation } from '../../../kernels/observation.js';
import type { Departure } from '../../files/history/history.js';
import { calendarFactor } from '../../model/calendar.js';
import type { HybridModel } from '../../model/demand/hybrid.js';
import { fareShiftOf, shifted } from '../../model/fare-effect.js';
import type { FareShift } from '../../model/fares.js';
import type { Calendar, Market } from '../../model/market-fields.js';
import { sum } from '../../support/sum.js';
import { isOnSale } from '../estimate/on-sale.js';
import { fitCalendar } from './calendar.js';
import { type DayFactors, fitDayFactors } from './day-factors.js';
import { dayTotalsOf } from './day-totals.js';
import { type DemandFit, fitDemand } from './demand.js';
import { findPeaks, type NamedDates } from './events.js';
import { type Feedback, fitFeedback } from './feedback.js';
import { findFixedPoint } from './fixed-point.js';

/** What is allowed for in finding a history's mean demand. */
export interface Allowances {
  days: DayFactors;
  feedback?: Feedback;
  /** By departure, where its fares were not those in force. */
  fareShifts: (FareShift | undefined)[];
}

export interface MeanDemand extends Allowances {
  /** Of a date on which the calendar's factor is 1. */
  fit: DemandFit;
  calendar?: Calendar;
  converged: boolean;
}

/** A factor on demand works as that much more time on sale. */
export function scaled({ bookings, open, lowest, beforeBooking }: Observation, factor: number): Observation {
  const times = (shares: Float64Array): Float64Array => shares.map((share) => share * factor);
  // The likelihood reads only the ratio of the two shares in `beforeBooking`, which the factor leaves alone.
  return { bookings, open: times(open), lowest: times(lowest), beforeBooking };
}

/** The departures as the likelihood takes them. */
export const adjusted = (
  departures: readonly Observation[],
  { days, feedback, fareShifts }: Allowances,
): Observation[] =>
  departures.map(({ bookings, open, lowest }, index) => {
    const beforeBooking = feedback?.bidPrices ? feedback.beforeBooking[index] : undefined;
    return shifted(scaled({ bookings, open, lowest, beforeBooking }, days.factors[index]), fareShifts[index]);
  });

/**
 * Cheap classes close on busy days, and after a run of bookings. A fit that ignored either would find that dear fares
 * sell as well as cheap ones. So demand is fitted in turn with the factors of the days, the feedback of bookings on
 * closures and the effect of past fares, until they agree.
 */
export function fitMeanDemand(
  fares: Pick<Market, 'classes' | 'referenceFare'>,
  model: HybridModel,
  departures: readonly Departure[],
  { bidPrices, events = [] }: { bidPrices?: boolean; events?: readonly NamedDates[] } = {},
): MeanDemand {
  const flown = departures.filter((departure) => !isOnSale(departure));
  let fit = fitDemand(model, departures);
  let allowances!: Allowances;

  function round(state: Float64Array, named: readonly NamedDates[]): Float64Array {
    const fareShifts = departures.map((departure) =>
      fit.sensitive ? fareShiftOf(fares, model, departure, state) : undefined,
    );
    const priced = departures.map((departure, index) => shifted(departure, fareShifts[index]));
    const days = fitDayFactors(dayTotalsOf(model, state, priced), named, flown.length);
    const onDay = (factor: number): Float64Array =>
      state.map((value, index) => (index < model.levelSize ? factor * value : value));
    const feedback = fit.sensitive
      ? fitFeedback(model, priced, days.factors.map(onDay), bidPrices)
      : undefined;
    allowances = { days, feedback, fareShifts };
    fit = fitDemand(model, adjusted(departures, allowances), { start: state });
    return fit.state;
  }

  let converged = findFixedPoint(fit.state, (state) => round(state, events));
  const peaks = findPeaks(allowances.days.totals.slice(0, flown.length));
  if (peaks.length > 0) converged = findFixedPoint(fit.state, (state) => round(state, [...events, ...peaks]));

  const calendar = fitCalendar(allowances.days, flown);
  if (calendar) {
    const mean = sum(departures.map(({ day }) => calendarFactor(calendar, day))) / departures.length;
    allowances.days.factors = allowances.days.factors.map((factor) => factor * mean);
    fit = fitDemand(model, adjusted(departures, allowances), { start: fit.state });
  }
  return { ...allowances, fit, calendar, converged };
}
