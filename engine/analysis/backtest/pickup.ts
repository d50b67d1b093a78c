import type { Departure, MarketLayout } from '../../files/history/history.js';
import { weekdayOf } from '../../model/departure-effects.js';
import { sum } from '../../support/sum.js';
import { netGain } from '../forecast/bookings.js';

const WEEKS = 8;

/**
 * Additive pickup, the usual forecast of hotels and airlines: for each slice still to come, the mean net gain of the
 * last eight departures of the same weekday that have passed it.
 *
 * @returns What it adds to the bookings on hand of a departure that stands at a slice edge.
 */
export function createPickup(
  departures: readonly Departure[],
  layout: MarketLayout,
): (asked: { departure: Departure; edge: number; day: number }) => number {
  const { sliceEdges } = layout;
  const byWeekday = Array.from({ length: 7 }, (_, weekday) =>
    departures.filter(({ day }) => weekdayOf(day) === weekday),
  );
  const places = new Map(
    byWeekday.flatMap((list) => list.map((departure, place) => [departure, place] as const)),
  );
  return ({ departure, edge, day: today }) => {
    const alike = byWeekday[weekdayOf(departure.day)];
    let pickup = 0;
    for (let slice = edge, end = places.get(departure)!; slice < sliceEdges.length - 1; slice++) {
      while (end > 0 && alike[end - 1].day - sliceEdges[slice + 1] > today) end--;
      const passed = alike.slice(Math.max(0, end - WEEKS), end);
      pickup += sum(passed.map((each) => netGain(each, slice, layout))) / (passed.length || 1);
    }
    return pickup;
  };
}
