import type { Departure, MarketLayout } from '../../files/history/history.js';
import { bookingsOnHand } from '../../files/history/on-sale.js';
import { sum } from '../../support/sum.js';

/** Those who turned up, of a departure that has flown. */
export const turnedUp = (departure: Departure, classes: number): number =>
  sum(bookingsOnHand(departure, classes)) - sum(departure.noShows ?? []);

/** The bookings of a slice less its cancellations, and in the last less the no-shows too. */
export function netGain(departure: Departure, slice: number, { classes, sliceEdges }: MarketLayout): number {
  const { bookings, allBookings = bookings, cancellations, noShows = [] } = departure;
  const total = (cells?: Float64Array): number =>
    sum(cells?.subarray(slice * classes.length, (slice + 1) * classes.length) ?? []);
  return total(allBookings) - total(cancellations) - (sliceEdges[slice + 1] === 0 ? sum(noShows) : 0);
}
