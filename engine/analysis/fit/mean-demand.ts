import type { Observation } from '../../../kernels/observation.js';
import type { Departure } from '../../files/history/history.js';
import type { HybridModel } from '../../model/demand/hybrid.js';
import { fareShiftOf, shifted } from '../../model/fare-effect.js';
import type { FareShift } from '../../model/fares.js';
import type { Market } from '../../model/market-fields.js';
import { sum } from '../../support/sum.js';
import { type Calendar, fitCalendar } from './calendar.js';
import { type DemandFit, fitDemand } from './demand.js';
import { type Feedback, fitFeedback } from './feedback.js';

const MOST_ROUNDS = 40;
/** A round that moves the state by less than this share is the last. */
const SETTLED = 2e-4;

/** A history's mean demand, and what was allowed for in finding it. */
export interface MeanDemand {
  fit: DemandFit;
  calendar: Calendar;
  feedback?: Feedback;
  /** By departure, where its fares were not those in force. */
  fareShifts: (FareShift | undefined)[];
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
  { calendar, feedback, fareShifts }: Omit<MeanDemand, 'fit'>,
): Observation[] =>
  departures.map((departure, index) => {
    const beforeBooking = feedback?.bidPrices ? feedback.beforeBooking[index] : undefined;
    return shifted(scaled({ ...departure, beforeBooking }, calendar.factors[index]), fareShifts[index]);
  });

/**
 * Cheap classes close on busy days, and after a run of bookings. A fit that ignored either would find that dear fares
 * sell as well as cheap ones. Demand, calendar, feedback and the effect of past fares are fitted in turn until they agree.
 */
export function fitMeanDemand(
  fares: Pick<Market, 'classes' | 'referenceFare'>,
  model: HybridModel,
  departures: readonly Departure[],
  bidPrices?: boolean,
): MeanDemand {
  let fit = fitDemand(model, departures);
  for (let round = 1; ; round++) {
    const { state, sensitive } = fit;
    const fareShifts = departures.map((departure) =>
      sensitive ? fareShiftOf(fares, model, departure, state) : undefined,
    );
    const priced = departures.map((departure, index) => shifted(departure, fareShifts[index]));
    const calendar = fitCalendar(model, state, priced);
    const onDay = (factor: number): Float64Array =>
      state.map((value, index) => (index < model.levelSize ? factor * value : value));
    const feedback = sensitive
      ? fitFeedback(model, priced, calendar.factors.map(onDay), bidPrices)
      : undefined;
    fit = fitDemand(model, adjusted(departures, { calendar, feedback, fareShifts }));
    const moved = sum(fit.state.map((value, index) => Math.abs(value - state[index])));
    if (round === MOST_ROUNDS || moved < SETTLED * sum(state)) return { fit, calendar, feedback, fareShifts };
  }
}
