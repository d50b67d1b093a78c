import { LIMITS } from '../../support/limits.js';
import { type Bookings, soldOn } from './bookings.js';
import { type Suspicion, suspectEnds } from './export-ends.js';
import { type Fates, readFates, settleFates } from './fates.js';
import { suspectPrices } from './price-checks.js';
import { reverseRefunds } from './refunds.js';
import { fromRunningTotals } from './running-totals.js';
import { unreadColumns } from './unread-columns.js';

export interface Interpreted {
  bookings: Bookings;
  fates: Fates;
  suspicions: Suspicion[];
}

function leaveOutUnwanted({ rows, options, day, lead, price, until = Infinity }: Bookings): void {
  rows.leaveOut(`the departure is after ${options.until}`, (entry) => day(entry) > until);
  const horizon = options.edges?.[0] ?? LIMITS.days;
  rows.leaveOut(
    `booked ${horizon} or more days ahead, before the first slice`,
    (entry) => lead(entry) >= horizon,
  );
  const lowest = options.bands?.at(-1) ?? 0;
  rows.leaveOut(`the price is below the lowest band, ${lowest}`, (entry) => price(entry) < lowest);
}

/** Works out which rows are bookings, what became of them, and what the options may have missed. */
export function interpret(read: Bookings): Interpreted {
  const { rows, options, lead, asOf = Infinity } = read;
  const isRefund = (entry: number): boolean => read.price(entry) < 0 || read.seats(entry) < 0;
  // A ticket is often refunded after its flight.
  rows.leaveOut('booked after the departure', (entry) => lead(entry) < 0 && !isRefund(entry));
  rows.leaveOut(`booked after ${options.asOf}`, (entry) => soldOn(read, entry) > asOf);
  const fates = readFates(read);
  const bookings = options.cumulative === undefined ? reverseRefunds(read, fates) : fromRunningTotals(read);
  rows.leaveOut('booked after the departure', (entry) => bookings.lead(entry) < 0);
  settleFates(bookings, fates);
  leaveOutUnwanted(bookings);
  const suspicions = [
    ...unreadColumns(bookings, fates).map((notice) => ({ notice })),
    ...suspectPrices(bookings),
    ...suspectEnds(bookings, fates),
  ];
  return { bookings, fates, suspicions };
}
