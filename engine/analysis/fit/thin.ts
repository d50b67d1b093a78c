import type { Departure } from '../../files/history/history.js';
import { sum } from '../../support/sum.js';
import { counted } from '../../support/text.js';

/** With less, a fitted market is the prior and little else. */
const LEAST = { departures: 5, bookings: 10 };

/** Says so where a market has too little history to be fitted. */
export function tooThin(departures: readonly Departure[]): string | undefined {
  const bookings = sum(departures.map((departure) => sum(departure.bookings)));
  if (departures.length >= LEAST.departures && bookings >= LEAST.bookings) return undefined;
  return (
    `it is too thin, with ${counted(bookings, 'booking')} on ${counted(departures.length, 'departure')}; ` +
    `a fit needs ${LEAST.bookings} bookings and ${LEAST.departures} departures`
  );
}
