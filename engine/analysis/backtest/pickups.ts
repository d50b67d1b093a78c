/*
 * Additive pickup, the usual forecast of hotels and airlines: the bookings on hand, plus the mean net gain that other
 * departures had in the slices still to come. The two baselines differ in which departures those are.
 */
import type { Departure, MarketLayout } from '../../files/history/history.js';
import { weekdayOf } from '../../model/departure-effects.js';
import { sum } from '../../support/sum.js';
import { netGain } from '../forecast/bookings.js';

const RECENT_WEEKS = 8;
/** The seven same weekdays that are centred on 364 days earlier. */
const LAST_YEAR_WEEKS = [49, 50, 51, 52, 53, 54, 55];

/** A forecast to be made: of a departure, at the end of the `day` on which it reaches a slice edge. */
export interface Question {
  departure: Departure;
  edge: number;
  day: number;
}

export class Pickups {
  private readonly byDay: Map<number, Departure>;
  private readonly byWeekday: Departure[][];
  /** Of each departure, among those of its weekday. */
  private readonly places: Map<Departure, number>;

  constructor(
    departures: readonly Departure[],
    private readonly layout: MarketLayout,
  ) {
    this.byDay = new Map(departures.map((departure) => [departure.day, departure]));
    this.byWeekday = Array.from({ length: 7 }, (_, weekday) =>
      departures.filter(({ day }) => weekdayOf(day) === weekday),
    );
    this.places = new Map(
      this.byWeekday.flatMap((list) => list.map((departure, place) => [departure, place] as const)),
    );
  }

  /** For each slice, from the last eight departures of the same weekday that have passed it. */
  recent({ departure, edge, day: today }: Question): number {
    const alike = this.byWeekday[weekdayOf(departure.day)];
    let end = this.places.get(departure)!;
    return this.gain(edge, (slice) => {
      while (end > 0 && alike[end - 1].day - this.layout.sliceEdges[slice + 1] > today) end--;
      return alike.slice(Math.max(0, end - RECENT_WEEKS), end);
    });
  }

  /** From the same weeks of last year. Undefined where none of those had flown. */
  lastYear({ departure, edge, day: today }: Question): number | undefined {
    const flown = LAST_YEAR_WEEKS.flatMap((weeks) => this.byDay.get(departure.day - 7 * weeks) ?? []).filter(
      ({ day }) => day <= today,
    );
    return flown.length > 0 ? this.gain(edge, () => flown) : undefined;
  }

  private gain(edge: number, departuresFor: (slice: number) => readonly Departure[]): number {
    let gain = 0;
    for (let slice = edge; slice < this.layout.sliceEdges.length - 1; slice++) {
      const others = departuresFor(slice);
      gain += sum(others.map((each) => netGain(each, slice, this.layout))) / (others.length || 1);
    }
    return gain;
  }
}
