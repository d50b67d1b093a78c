/*
 * Bid prices close a class for a day or two, and open it again. Such closures are hard to record and harder to infer,
 * and customers then seem readier to pay more than they are. So after such a history, a plan is slow to close a class
 * that the airline itself mostly kept open. `npm run bench -- controls` measures what that saves.
 */
import type { Departure } from '../../files/history/history.js';
import { sum } from '../../support/sum.js';
import { isOnSale } from '../estimate/on-sale.js';

/** A class closed within a slice if it was open for a share in this range, and reopened if it has the last share of the next. */
const SHARES = { least: 0.05, most: 0.8, reopened: 0.2 };
/** Bid prices show as so many closures a departure, of which this share reopens. Under fixed limits about 5% do. */
const BID_PRICES = { closures: 0.8, reopening: 0.12 };
const USUALLY = 0.5;

function showsBidPrices(flown: readonly Departure[], classes: number): boolean {
  let [closures, reopenings] = [0, 0];
  for (const { open } of flown) {
    // Time in which all was sold says nothing of the controls.
    const shareAt = (cell: number): number => open[cell] / open[cell - (cell % classes)];
    for (let cell = 0; cell + classes < open.length; cell++) {
      if (!(shareAt(cell) > SHARES.least && shareAt(cell) < SHARES.most)) continue;
      closures++;
      if (shareAt(cell + classes) > SHARES.reopened) reopenings++;
    }
  }
  return closures > BID_PRICES.closures * flown.length && reopenings > BID_PRICES.reopening * closures;
}

/** [slice]: the cheapest class that was open for half of its time on sale. Undefined unless closures look like bid prices'. */
export function usuallyOpenUnderBidPrices(
  history: readonly Departure[],
  classes: number,
): number[] | undefined {
  const flown = history.filter((departure) => !isOnSale(departure));
  if (!showsBidPrices(flown, classes)) return undefined;
  const time = flown[0].open.map((_, cell) => sum(flown.map(({ open }) => open[cell])));
  return Array.from({ length: time.length / classes }, (_, slice) =>
    time
      .subarray(slice * classes, (slice + 1) * classes)
      .findLastIndex((open) => open >= USUALLY * time[slice * classes]),
  );
}
