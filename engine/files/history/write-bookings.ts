import { Random, randomKey } from '../../../kernels/random.js';
import { toCsv } from '../csv.js';
import { isoDate, parseDate } from '../dates.js';
import type { Departure, History, MarketLayout } from './history.js';
import { endedSlices } from './on-sale.js';

/** A Monday, as the first of simulated departures is. */
const FIRST_DAY = parseDate('2026-01-05', 'day-first');

interface Booking {
  classIndex: number;
  /** Days before departure. */
  lead: number;
  cancelledAt?: number;
  noShow?: true;
}

/** A day from `closing` up to, but without, `opening`. */
const anyDay = (opening: number, closing: number, random: Random): number =>
  closing + Math.floor((opening - closing) * random.uniform());

function drawSales(
  { bookings }: Departure,
  { classes, sliceEdges }: MarketLayout,
  random: Random,
): Booking[] {
  return Array.from(bookings).flatMap((count, cell) => {
    const slice = Math.floor(cell / classes.length);
    return Array.from({ length: count }, () => ({
      classIndex: cell % classes.length,
      lead: anyDay(sliceEdges[slice], sliceEdges[slice + 1], random),
    }));
  });
}

/** `count` of the bookings, each the likelier the more weight it has. */
function choose(
  from: Booking[],
  count: number,
  weightOf: (booking: Booking) => number,
  random: Random,
): Booking[] {
  if (count === 0) return [];
  const timed = from.map((booking) => ({ booking, time: random.exponential() / weightOf(booking) }));
  return timed
    .sort((a, b) => a.time - b.time)
    .slice(0, count)
    .map(({ booking }) => booking);
}

/** A history says how many bookings were cancelled in a slice. This draws which, by their days on hand there, and when. */
function drawFates(sales: Booking[], departure: Departure, layout: MarketLayout, random: Random): void {
  const { classes, sliceEdges } = layout;
  for (const index of classes.keys()) {
    const ofClass = sales.filter(({ classIndex }) => classIndex === index);
    const onHand = (daysLeft: number): Booking[] =>
      ofClass.filter(({ lead, cancelledAt }) => lead >= daysLeft && cancelledAt === undefined);
    for (let slice = 0; slice < sliceEdges.length - 1; slice++) {
      const closing = sliceEdges[slice + 1];
      const since = ({ lead }: Booking): number => Math.min(sliceEdges[slice], lead + 1);
      const count = departure.cancellations?.[slice * classes.length + index] ?? 0;
      for (const booking of choose(onHand(closing), count, (held) => since(held) - closing, random))
        booking.cancelledAt = anyDay(since(booking), closing, random);
    }
    for (const booking of choose(onHand(0), departure.noShows?.[index] ?? 0, () => 1, random))
      booking.noShow = true;
  }
}

/** A departure's bookings one by one. The same seed gives the same ones. */
function drawBookings(departure: Departure, layout: MarketLayout, seed: number): Booking[] {
  const random = new Random(randomKey(seed, 'days of sale')).seek(departure.day);
  const sales = drawSales(departure, layout, random);
  if (departure.cancellations ?? departure.noShows) drawFates(sales, departure, layout, random);
  return sales;
}

/** The counts of a departure as they stood with `daysLeft` to go. */
function cutAt(daysLeft: number, departure: Departure, layout: MarketLayout, seed: number): Departure {
  const { classes, sliceEdges } = layout;
  const ended = endedSlices(daysLeft, sliceEdges);
  const ofEnded = (values: Float64Array): Float64Array => values.slice().fill(0, ended * classes.length);
  const allBookings = new Float64Array(departure.bookings.length);
  const cancellations = departure.cancellations && allBookings.slice();
  const cellOf = (day: number, classIndex: number): number =>
    sliceEdges.findLastIndex((edge) => edge > day) * classes.length + classIndex;
  for (const { lead, classIndex, cancelledAt = -1 } of drawBookings(departure, layout, seed)) {
    if (lead >= daysLeft) allBookings[cellOf(lead, classIndex)]++;
    if (cancellations && cancelledAt >= daysLeft) cancellations[cellOf(cancelledAt, classIndex)]++;
  }
  return {
    ...departure,
    bookings: ofEnded(departure.bookings),
    open: ofEnded(departure.open),
    lowest: ofEnded(departure.lowest),
    allBookings,
    cancellations,
    noShows: departure.noShows?.map(() => 0),
    endedSlices: ended,
  };
}

/** A simulated history without what happened after its `asOf`. It agrees with `writeBookings` under the same seed. */
export function cutAtAsOf(history: History, layout: MarketLayout, seed: number): History {
  const { departures, asOf } = history;
  if (!asOf) return history;
  const cut = (departure: Departure): Departure =>
    departure.day > asOf.day ? cutAt(departure.day - asOf.day, departure, layout, seed) : departure;
  return { ...history, departures: departures.map(cut) };
}

/**
 * A simulated history as a list of bookings, the way a reservation system exports one. Each is sold on any day of its
 * slice. With `asOf` it is the export of that day's end: later sales are missing, and later cancellations unknown.
 */
export function* writeBookings(
  { departures, asOf }: History,
  layout: MarketLayout,
  seed: number,
  /** Adds a first column with this name. */
  market?: string,
): Generator<string> {
  const named = market === undefined ? [] : [market];
  const cancellable = departures.some(({ cancellations, noShows }) => cancellations ?? noShows);
  yield toCsv([
    [
      ...named.map(() => 'market'),
      'flown',
      'sold',
      'class',
      'paid',
      ...(cancellable ? ['status', 'cancelled_on'] : []),
    ],
  ]);
  for (const departure of departures) {
    const sales = drawBookings(departure, layout, seed);
    const daysLeft = asOf ? departure.day - asOf.day : 0;
    const day = departure.label === isoDate(departure.day) ? departure.day : FIRST_DAY + departure.day;
    const date = (lead: number): string => isoDate(day - lead);
    const fate = ({ cancelledAt, noShow }: Booking): string[] => {
      if (cancelledAt !== undefined && cancelledAt >= daysLeft) return ['cancelled', date(cancelledAt)];
      return [daysLeft > 0 ? 'booked' : noShow ? 'no-show' : 'flown', ''];
    };
    yield toCsv(
      sales
        .filter(({ lead }) => lead >= daysLeft)
        .map((booking) => {
          const { name, fare } = layout.classes[booking.classIndex];
          return [...named, date(0), date(booking.lead), name, fare, ...(cancellable ? fate(booking) : [])];
        }),
    );
  }
}
