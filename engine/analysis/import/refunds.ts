import { isLost } from '../../files/bookings/status.js';
import { optionName } from '../../support/option-name.js';
import { counted } from '../../support/text.js';
import { type Bookings, soldOn } from './bookings.js';
import type { Fates } from './fates.js';
import { nameNumbers } from './markets.js';
import type { PerRow } from './rows.js';

/** Pairs each refund with the latest sale before it that has its key. `entries` are in the order of time. */
function pairUp(
  entries: Int32Array,
  isRefund: PerRow<boolean>,
  keyOf: PerRow<string | undefined>,
  pairs: Map<number, number>,
): void {
  const taken = new Set(pairs.values());
  const sales = new Map<string, number[]>();
  for (const entry of entries) {
    const key = pairs.has(entry) || taken.has(entry) ? undefined : keyOf(entry);
    if (key === undefined) continue;
    const earlier = sales.get(key) ?? sales.set(key, []).get(key)!;
    if (!isRefund(entry)) earlier.push(entry);
    else if (earlier.length > 0) pairs.set(entry, earlier.pop()!);
  }
}

/** The sale that each refund reverses: one with the same departure, class, seats and amount. */
function findSales(bookings: Bookings, { status }: Fates, isRefund: PerRow<boolean>): Map<number, number> {
  const { rows, columns, day, lead, seats, nights, price, markets, classColumn } = bookings;
  const roughKey: PerRow = (entry) => day(entry) + 1e6 * Math.abs(price(entry) || 0);
  const refunded = new Set(rows.all(roughKey, rows.entries.filter(isRefund)));
  const entries = rows.entries
    .filter((entry) => refunded.has(roughKey(entry)))
    .sort((a, b) => lead(b) - lead(a) || Number(isRefund(a)) - Number(isRefund(b)) || a - b);
  const classOf = classColumn && nameNumbers(classColumn);
  const keyOf: PerRow<string> = (entry) =>
    [
      markets.of(entry),
      day(entry),
      classOf?.(entry),
      Math.abs(seats(entry)),
      nights(entry),
      Math.abs(price(entry)),
    ].join();
  const ids = columns.ids(rows.table);
  // The same ticket is the surest match. Next comes a sale that says itself that it was cancelled.
  const keys: PerRow<string | undefined>[] = [
    (entry) => (ids && !ids.isBlank(entry) ? `${ids.firsts()[entry]} ${keyOf(entry)}` : undefined),
    (entry) => (isRefund(entry) || isLost(status(entry)) ? keyOf(entry) : undefined),
    (entry) => (isRefund(entry) && status(entry) === 'travelled' ? undefined : keyOf(entry)),
  ];
  const pairs = new Map<number, number>();
  for (const key of keys) pairUp(entries, isRefund, key, pairs);
  return pairs;
}

/**
 * A row with a negative price or negative seats takes a sale back. Where cancellations have dates, that sale is
 * cancelled on the day of the refund. Otherwise both rows are left out.
 */
export function reverseRefunds(bookings: Bookings, fates: Fates): Bookings {
  const { rows, price, seats } = bookings;
  const { status, cancelledOn } = fates;
  const isRefund: PerRow<boolean> = (entry) => price(entry) < 0 || seats(entry) < 0;
  if (!rows.entries.some(isRefund)) return bookings;
  const pairs = findSales(bookings, fates, isRefund);
  rows.leaveOut('it refunds a sale', (entry) => pairs.has(entry));
  if (cancelledOn) {
    for (const [refund, sale] of pairs)
      if (Number.isNaN(cancelledOn[sale]) && status(sale) !== 'no-show')
        cancelledOn[sale] = soldOn(bookings, refund);
  } else {
    const sales = new Set(pairs.values());
    rows.leaveOut('it was refunded', (entry) => sales.has(entry));
  }

  const unmatched = rows.count((entry) => isRefund(entry) && status(entry) !== 'travelled');
  rows.leaveOut('the number of seats is negative', (entry) => seats(entry) < 0);
  rows.leaveOut('the price is negative', (entry) => price(entry) < 0 && status(entry) !== 'travelled');
  if (unmatched > 0)
    rows.notices.push(
      `No sale of the same departure and amount was found for ${counted(unmatched, 'negative row')}. ` +
        `If that is a refund, the refunded sale still counts; mark such sales in a column, and name it with ${optionName('status')}.`,
    );
  const free = rows.entries.filter(isRefund);
  if (free.length > 0)
    rows.notices.push(
      `Kept ${counted(free.length, 'row')} with a negative price at the price 0, as the status says that the seat was used (first in row ${rows.table.row(free[0])}).`,
    );
  return { ...bookings, price: (entry) => Math.max(0, price(entry)) };
}
