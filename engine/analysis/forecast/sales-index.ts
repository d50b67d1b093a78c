/*
 * An index is the bookings of some departures in one slice, over those that today's estimate expects of them under the
 * offers that they had. It is 1 where they sold as estimated, and closed classes do not lower it.
 */
import { YEAR_DAYS } from '../../model/calendar.js';
import { cellFactor, dayFactor, weekdayOf } from '../../model/departure-effects.js';
import type { Market } from '../../model/market-fields.js';
import { type Availability, createObservation } from '../../model/observation.js';
import { Ledger, type Tally } from './ledger.js';
import type { ForecastSettings } from './settings.js';

/** The indices of one slice that bear on one departure. One that has no departures to rest on equals `level`. */
export interface Indices {
  /** Of the last year's departures. */
  level: number;
  /** Of the latest departures of the same weekday. */
  weekday: number;
  /** Of the weeks around the same date in past years, at this year's level. */
  season: number;
  /** The same for the weeks that led up to the latest departure that has ended the slice. */
  seasonSoFar: number;
}

/** What holds for every departure until the estimate or the slice's ledger changes. */
interface Levels {
  level: number;
  /** [years back − 1]: that year's level over this year's. */
  years: number[];
  seasonSoFar: number;
  /** The bookings of half a departure. */
  priorWeight: number;
}

/** A season is drawn towards the level this many times as hard, since the first few days of a history make no season. */
const SEASON_PRIOR = 4;

const shrunk = ({ booked, expected }: Tally, prior: number, weight: number): number =>
  (booked + weight * prior) / (expected + weight);

/** The ended slices of a history, from which any index is read. */
export class SalesIndex {
  /** [slice] */
  private readonly all: Ledger[];
  /** [slice][weekday] */
  private readonly byWeekday: Ledger[][];
  private readonly weighted: Availability;
  private rates!: Availability;
  private levels: Levels[] = [];

  /** @param market Gives the factors of a date, which are taken out of its bookings. */
  constructor(
    private readonly market: Market,
    private readonly settings: ForecastSettings,
  ) {
    const classes = market.classes.length;
    const ledger = (slice: number): Ledger => new Ledger(slice * classes, classes);
    this.all = market.demand.volume.map((_, slice) => ledger(slice));
    this.byWeekday = this.all.map((_, slice) => Array.from({ length: 7 }, () => ledger(slice)));
    this.weighted = createObservation(this.all.length * classes);
  }

  /** @param offers At the market's fares. */
  add(day: number, slice: number, booked: number, offers: Availability): void {
    const { market, weighted } = this;
    const classes = market.classes.length;
    for (let cell = slice * classes; cell < (slice + 1) * classes; cell++) {
      weighted.open[cell] = offers.open[cell] * cellFactor(market, day, cell);
      weighted.lowest[cell] = offers.lowest[cell] * dayFactor(market, day);
    }
    this.all[slice].add(day, booked, weighted);
    this.byWeekday[slice][weekdayOf(day)].add(day, booked, weighted);
  }

  /** The latest departure that was on sale in the slice, and has ended it. */
  lastDay(slice: number): number | undefined {
    return this.all[slice].lastDay;
  }

  /**
   * Holds the bookings against another estimate from now on.
   *
   * @param usual [slice]: the bookings that it expects of an average departure.
   * @param priors [slice]: the level where no departure says otherwise.
   */
  compareWith(rates: Availability, usual: readonly number[], priors: readonly number[]): void {
    const { windows, years } = this.settings;
    this.rates = rates;
    this.levels = this.all.map((ledger, slice) => {
      const last = ledger.lastDay ?? 0;
      const priorWeight = usual[slice] / 2 + Number.EPSILON;
      const yearUpTo = (day: number, prior: number): number =>
        shrunk(ledger.tally(day, windows.level, rates), prior, priorWeight);
      const level = yearUpTo(last, priors[slice]);
      const levels = { level, years: [1], seasonSoFar: level, priorWeight };
      for (let back = 1; back < years; back++)
        levels.years.push(yearUpTo(last - back * YEAR_DAYS, level) / level);
      levels.seasonSoFar = shrunk(
        this.inPastYears(slice, last, windows.seasonSoFar, levels),
        level,
        SEASON_PRIOR * priorWeight,
      );
      return levels;
    });
  }

  of(day: number, slice: number): Indices {
    const { windows } = this.settings;
    const levels = this.levels[slice];
    const { level, seasonSoFar, priorWeight } = levels;
    const sameWeeks = this.inPastYears(slice, day + windows.season / 2, windows.season, levels);
    const ofWeekday = this.byWeekday[slice][weekdayOf(day)];
    const latest = ofWeekday.tally(Math.min(day - 1, ofWeekday.lastDay ?? 0), windows.weekday, this.rates);
    return {
      level,
      weekday: shrunk(latest, level, priorWeight),
      season: shrunk(sameWeeks, level, SEASON_PRIOR * priorWeight),
      seasonSoFar,
    };
  }

  /** Of the departures in the days before one. */
  neighbours(day: number, slice: number, prior: number): number {
    const tally = this.all[slice].tally(day - 1, this.settings.windows.neighbours, this.rates);
    return shrunk(tally, prior, this.levels[slice].priorWeight);
  }

  /** Of the `length` days up to the date of `last` in each past year. */
  private inPastYears(slice: number, last: number, length: number, { years }: Levels): Tally {
    const total = { booked: 0, expected: 0 };
    const reach = Math.min(years.length, (last - (this.all[slice].firstDay ?? last)) / YEAR_DAYS);
    for (let back = 1; back <= reach; back++) {
      const { booked, expected } = this.all[slice].tally(last - back * YEAR_DAYS, length, this.rates);
      total.booked += booked;
      total.expected += expected * years[back - 1];
    }
    return total;
  }
}
