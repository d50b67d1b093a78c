import { Random, randomKey } from '../../../kernels/random.js';
import { toCsv } from '../csv.js';
import { isoDate, parseDate } from '../dates.js';
import type { Departure, History, MarketLayout } from './history.js';

type Written = Pick<Departure, 'label' | 'bookings'> & Partial<Pick<Departure, 'open'>>;

/** A history as CSV, a piece for each departure. It has an `open` column where availability is known. */
export function* writeHistory(
  { departures }: { departures: readonly Written[] },
  { classes, sliceEdges }: MarketLayout,
): Generator<string> {
  yield toCsv([
    ['departure', 'days_before', 'class', 'bookings', ...(departures[0]?.open ? ['open'] : []), 'fare'],
  ]);
  for (const { label, bookings, open } of departures) {
    yield toCsv(
      Array.from(bookings, (count, cell) => {
        const { name, fare } = classes[cell % classes.length];
        return [
          label,
          sliceEdges[Math.floor(cell / classes.length)],
          name,
          count,
          ...(open ? [open[cell]] : []),
          fare,
        ];
      }),
    );
  }
}

/** A Monday, as the first of simulated departures is. */
const FIRST_DAY = parseDate('2026-01-05', 'day-first');

/** A simulated history as a list of bookings, the way a reservation system exports one. Each is sold on any day of its slice. */
export function* writeBookings(
  { departures }: History,
  { classes, sliceEdges }: MarketLayout,
  seed: number,
): Generator<string> {
  const random = new Random(randomKey(seed, 'days of sale'));
  yield toCsv([['flown', 'sold', 'class', 'paid']]);
  for (const { day, bookings } of departures) {
    random.seek(day);
    const rows = Array.from(bookings).flatMap((count, cell) => {
      const { name, fare } = classes[cell % classes.length];
      const [opening, closing] = sliceEdges.slice(Math.floor(cell / classes.length));
      return Array.from({ length: count }, () => {
        const lead = closing + Math.floor((opening - closing) * random.uniform());
        return [isoDate(FIRST_DAY + day), isoDate(FIRST_DAY + day - lead), name, fare];
      });
    });
    yield toCsv(rows);
  }
}
