/*
 * What a history shows of each class. A model will put a figure on any offer, but controls open a class only where
 * something like it has been sold: at that time of year, at that stage of the sales and, in a market that does not
 * know whether customers buy down, at that load. It reads mostly the sales, so it needs no record of availability.
 */
import { hasVolumes } from '../../control/plan/recorded-offers.js';
import type { Departure } from '../../files/history/history.js';
import type { Market } from '../../model/market-fields.js';
import { sum } from '../../support/sum.js';

/** A date's time of year reaches this many days to either side, in this year and in those before. */
const SEASON_DAYS = 7;
/** Whole weeks, so that each year's window holds the same weekdays. */
const YEAR = 364;
/** A class is out of season where it sold less than this share of what it usually does. */
const SEASON_SHARE = 0.2;
/** A silence counts from this many bookings that it lacks, or that went to dearer classes. */
const LEAST_MISSING = 30;
/** A class with less than this share of a slice's bookings, and of its time on sale, is not sold there. */
const SLICE_SHARE = 0.005;
/** So many departures show that a class always closes within a slice. It may stay open for this share of it longer. */
const LEAST_DEPARTURES = 30;
const SPAN_SLACK = 0.05;

/** How far down the classes the history reaches, for one departure. */
export interface Reach {
  /** The cheapest class that is sold at its time of year. */
  season: number;
  /** [slice]: the cheapest class that is sold there. */
  slices: readonly number[];
  /** [slice][class]: the share of the slice's days after which it has always been closed, as under advance purchase. */
  spans: readonly number[];
  /** [class]: the share of the seats beyond which it was never sold; Infinity where that shows nothing. */
  loads: readonly number[];
}

const bookingsOf = ({ bookings, allBookings = bookings }: Departure): Float64Array => allBookings;

/** [slice][class]: the bookings of each class together with all cheaper ones. */
function atOrBelow(departures: readonly Departure[], cells: number, classes: number): Float64Array {
  const sums = new Float64Array(cells);
  for (const bookings of departures.map(bookingsOf))
    for (let cell = 0; cell < cells; cell++) sums[cell] += bookings[cell];
  for (let cell = cells - 1; cell > 0; cell--) if (cell % classes > 0) sums[cell - 1] += sums[cell];
  return sums;
}

/** A history gives counts by slice. So a class is taken to have sold after the slice's cancellations, and before the dearer ones. */
function highestLoad(departures: readonly Departure[], market: Market, fareClass: number): number {
  const classes = market.classes.length;
  const slices = departures.flatMap((departure) => {
    const { cancellations, capacity = market.capacity } = departure;
    let onHand = 0;
    return market.demand.volume.map((_, slice) => {
      const cells = [slice * classes, (slice + 1) * classes] as const;
      const made = bookingsOf(departure).subarray(...cells);
      const [own, dearer] = [sum(made.subarray(fareClass)), sum(made.subarray(0, fareClass))];
      const opening = onHand - sum(cancellations?.subarray(...cells) ?? []);
      onHand = opening + own + dearer;
      return { own, dearer, opening: opening / capacity, reached: (opening + own) / capacity };
    });
  });
  const highest = slices.reduce((most, { own, reached }) => (own > 0 ? Math.max(most, reached) : most), 0);
  const beyond = sum(slices.map(({ opening, dearer }) => (opening >= highest ? dearer : 0)));
  return highest > 0 && beyond >= LEAST_MISSING ? highest : Infinity;
}

/** [slice][class]: the longest that each class but the dearest has been on sale, or 1 where too few departures show it. */
function longestOnSale(departures: readonly Departure[], classes: number): number[] {
  return Array.from(departures[0].open, (_, cell) => {
    const seen = departures.filter(({ open }) => open[cell - (cell % classes)] > 0);
    if (cell % classes === 0 || seen.length < LEAST_DEPARTURES) return 1;
    const longest = seen.reduce((most, { open }) => Math.max(most, open[cell]), 0);
    // A class that was never on sale in the slice is a matter for the rule on slices.
    return longest > 0 ? longest + SPAN_SLACK : 1;
  });
}

export class SalesEvidence {
  private readonly classes: number;
  private readonly all: Float64Array;
  private readonly byDay: Map<number, Departure>;
  private readonly slices: number[];
  private readonly spans: number[];
  private readonly loads: number[];

  constructor(
    private readonly departures: readonly Departure[],
    market: Market,
  ) {
    const classes = (this.classes = market.classes.length);
    const all = (this.all = atOrBelow(departures, market.demand.volume.length * classes, classes));
    this.byDay = new Map(departures.map((departure) => [departure.day, departure]));
    const timeOnSale = (cell: number): number => sum(departures.map(({ open }) => open[cell]));
    const recordsClosures = departures.some(({ lowest }) =>
      lowest.some((share, cell) => share > 0 && cell % classes < classes - 1),
    );
    this.slices = market.demand.volume.map((_, slice) => {
      const first = slice * classes;
      const isShown = (cell: number): boolean =>
        all[cell] > SLICE_SHARE * all[first] ||
        (recordsClosures && timeOnSale(cell) > SLICE_SHARE * timeOnSale(first));
      return market.classes.findLastIndex((_, at) => all[first] < LEAST_MISSING || isShown(first + at));
    });
    this.spans = longestOnSale(departures, classes);
    this.loads = market.classes.map((_, fareClass) =>
      hasVolumes(market) ? Infinity : highestLoad(departures, market, fareClass),
    );
  }

  reachOn(day: number): Reach {
    const { all, classes, slices, spans, loads } = this;
    const near = atOrBelow(this.sameSeason(day), all.length, classes);
    let season = classes - 1;
    for (; season > 0; season--) {
      let [sold, usual] = [0, 0];
      for (let first = 0; first < all.length; first += classes) {
        sold += near[first + season];
        if (all[first] > 0) usual += (near[first] * all[first + season]) / all[first];
      }
      const neverSold = slices.every((_, slice) => all[slice * classes + season] === 0);
      if (!neverSold && (usual < LEAST_MISSING || sold >= SEASON_SHARE * usual)) break;
    }
    // Where nothing has been sold at all, the market is all there is to go by.
    return { season: sum(all) < LEAST_MISSING ? classes - 1 : season, slices, spans, loads };
  }

  private sameSeason(day: number): Departure[] {
    const near: Departure[] = [];
    for (let middle = day; middle + SEASON_DAYS >= this.departures[0].day; middle -= YEAR) {
      for (let other = middle - SEASON_DAYS; other <= middle + SEASON_DAYS; other++) {
        const departure = this.byDay.get(other);
        if (departure) near.push(departure);
      }
    }
    return near;
  }
}
