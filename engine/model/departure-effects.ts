import { FLOOR } from '../../kernels/floor.js';
import type { Observation } from '../../kernels/observation.js';
import type { Random } from '../../kernels/random.js';
import { calendarFactor } from './calendar.js';
import { isPartlyOpen, reopen } from './closures.js';
import { createOffers, type DemandModel } from './demand/demand-model.js';
import { fareShiftOf, type Priced, shifted } from './fare-effect.js';
import type { Market } from './market-fields.js';
import { createObservation } from './observation.js';

/** The day of a departure, or [slice] the days of the departures whose slices make up one observation. */
export type DepartureDays = number | ArrayLike<number>;

/**
 * What sets one departure apart from the drifting state. `day` counts days from a Monday. Each answer may be its
 * argument itself, or an array that the next call of the same method overwrites.
 */
export interface DepartureEffects {
  /** The state as it is expected on that day. Plans are made from this. */
  expected(state: Float64Array, day: DepartureDays): Float64Array;
  /** The state that the day's customers are drawn from. */
  realized(state: Float64Array, day: number, random: Random): Float64Array;
  /** The observation, rescaled so that a Poisson likelihood fits it near `state`. */
  rescaled(observation: Priced, day: DepartureDays, state: Float64Array): Observation;
  /** The observation as if its price-sensitive customers had met the market's fares, by the elasticities of `state`. */
  atFaresMet(observation: Priced, state: Float64Array): Observation;
}

/** 0 for a Monday. */
export const weekdayOf = (day: number): number => ((day % 7) + 7) % 7;

export const weekdayFactor = ({ weekdayFactors }: Market, day: number): number =>
  weekdayFactors?.[weekdayOf(day)] ?? 1;

/** The day's factor on all demand: that of its weekday, times the calendar's. */
export const dayFactor = (market: Market, day: number): number =>
  weekdayFactor(market, day) * calendarFactor(market.calendar, day);

/** The day's factor on the independent demand of a cell. */
export function cellFactor(market: Market, day: number, cell: number): number {
  const classes = market.classes.length;
  return (
    dayFactor(market, day) *
    (market.weekdayShape?.[weekdayOf(day)][Math.floor(cell / classes)][cell % classes] ?? 1)
  );
}

/** The variance of a count over its `mean`. */
export const dispersionAt = ({ dispersion = 1, kFactor = 0 }: Market, mean: number): number =>
  dispersion + kFactor * kFactor * mean;

export function createDepartureEffects(market: Market, model: DemandModel): DepartureEffects {
  const { weekdayFactors, weekdayShape, calendar, closureFeedback = 0 } = market;
  const atFaresMet = (observation: Priced, state: Float64Array): Observation =>
    shifted(observation, fareShiftOf(market, model, observation, state));
  if (
    dispersionAt(market, 1) === 1 &&
    !weekdayFactors &&
    !weekdayShape &&
    !calendar &&
    closureFeedback === 0
  ) {
    return {
      expected: (state) => state,
      realized: (state) => state,
      rescaled: (observation, _day, state) => atFaresMet(observation, state),
      atFaresMet,
    };
  }
  const means = new Float64Array(model.slices * model.classes);
  const expected = new Float64Array(model.size);
  const realized = new Float64Array(model.size);
  const onTheDay = new Float64Array(model.size);
  const offers = createOffers(model);
  const rescaled = createObservation(means.length);
  const beforeBooking = createObservation(means.length);
  const withFeedback = { ...rescaled, beforeBooking };
  const ofSlices = new Float64Array(model.slices);
  const ofCells = new Float64Array(means.length);

  function setFactors(days: DepartureDays): void {
    for (let slice = 0, cell = 0; slice < model.slices; slice++) {
      const day = typeof days === 'number' ? days : days[slice];
      const shape = weekdayShape?.[weekdayOf(day)][slice];
      ofSlices[slice] = dayFactor(market, day);
      for (let at = 0; at < model.classes; at++, cell++)
        ofCells[cell] = ofSlices[slice] * (shape && cell < model.linearSize ? shape[at] : 1);
    }
  }

  function onDay(state: Float64Array, days: DepartureDays, out: Float64Array): Float64Array {
    setFactors(days);
    out.set(state);
    // The linear parameters of a model are its cells' independent demands, where it has any.
    for (let index = 0; index < model.levelSize; index++)
      out[index] *= index < model.linearSize ? ofCells[index] : ofSlices[Math.max(0, model.sliceOf[index])];
    return out;
  }

  return {
    expected: (state, day) => onDay(state, day, expected),
    realized(state, day, random) {
      onDay(state, day, realized);
      // A Poisson count of a Gamma rate is negative binomial, and has the variance that the market states.
      for (let index = 0; index < model.levelSize; index++) {
        const scale = dispersionAt(market, realized[index]) - 1;
        if (scale > 0) realized[index] = Math.max(FLOOR, scale * random.gamma(realized[index] / scale));
      }
      return realized;
    },
    atFaresMet,
    rescaled(observation, day, state) {
      const { bookings, open, lowest } = observation;
      const fareShift = fareShiftOf(market, model, observation, state);
      onDay(state, day, onTheDay);
      if (market.kFactor) model.expect(onTheDay, shifted(observation, fareShift), means);
      const fedBack = closureFeedback > 0 && open.some(isPartlyOpen);
      if (fedBack) {
        model.offers(onTheDay, offers);
        reopen(observation, offers, closureFeedback, model.classes, beforeBooking);
      }
      for (let cell = 0; cell < open.length; cell++) {
        const factor = ofSlices[Math.floor(cell / model.classes)];
        const weight = 1 / dispersionAt(market, means[cell]);
        rescaled.bookings[cell] = bookings[cell] * weight;
        rescaled.open[cell] = open[cell] * ofCells[cell] * weight;
        rescaled.lowest[cell] = lowest[cell] * factor * weight;
        if (!fedBack) continue;
        beforeBooking.open[cell] *= ofCells[cell] * weight;
        beforeBooking.lowest[cell] *= factor * weight;
      }
      return shifted(fedBack ? withFeedback : rescaled, fareShift);
    },
  };
}

/** The same effects for a simulation, which counts its departures from the day `first`. */
export function countedFrom(first: number, effects: DepartureEffects): DepartureEffects {
  if (first === 0) return effects;
  const later = (days: DepartureDays): DepartureDays =>
    typeof days === 'number' ? first + days : Array.from(days, (day) => first + day);
  return {
    ...effects,
    expected: (state, days) => effects.expected(state, later(days)),
    realized: (state, day, random) => effects.realized(state, first + day, random),
    rescaled: (observation, days, state) => effects.rescaled(observation, later(days), state),
  };
}
