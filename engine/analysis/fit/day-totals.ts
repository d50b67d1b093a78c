import type { Departure } from '../../files/history/history.js';
import type { DemandModel } from '../../model/demand/demand-model.js';
import { sum } from '../../support/sum.js';

/** A departure's bookings, beside those that a constant demand expects under its offers. */
export interface DayTotal {
  day: number;
  booked: number;
  expected: number;
}

export function dayTotalsOf(
  model: DemandModel,
  state: Float64Array,
  departures: readonly Departure[],
): DayTotal[] {
  const cells = new Float64Array(model.slices * model.classes);
  return departures.map((departure) => {
    model.expect(state, departure, cells);
    return { day: departure.day, booked: sum(departure.bookings), expected: sum(cells) };
  });
}

/** The same totals, with each day's factor in what is expected of it. */
export const withFactors = (totals: readonly DayTotal[], factorOf: (day: number) => number): DayTotal[] =>
  totals.map(({ day, booked, expected }) => ({ day, booked, expected: expected * factorOf(day) }));

/** A departure is compared with this many on each side, so that a season is not taken for a weekday or an event. */
export const NEIGHBOURS = 7;

/** How many times their expected bookings the departures around each one had. */
export const localLevels = (totals: readonly DayTotal[]): number[] =>
  totals.map((_, index) => {
    let [booked, expected] = [0.5, 0.5];
    for (let at = Math.max(0, index - NEIGHBOURS); at <= index + NEIGHBOURS && at < totals.length; at++) {
      booked += totals[at].booked;
      expected += totals[at].expected;
    }
    return booked / expected;
  });
