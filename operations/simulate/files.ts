import type { History } from '../../engine/files/history/history.js';
import { cutAtAsOf, writeBookings } from '../../engine/files/history/write-bookings.js';
import { writeMarkets } from '../../engine/files/history/write.js';
import type { Market } from '../../engine/model/market-fields.js';

/** Each gives its file piece by piece. */
export interface SimulatedFiles {
  history(): Iterable<string>;
  bookings(): Iterable<string>;
}

/** The history as of the day of the last departure that has flown. */
function withOnSale(history: History, onSale: number): History {
  const { day, label } = history.departures[history.departures.length - 1 - onSale];
  return onSale > 0 ? { ...history, asOf: { day, label } } : history;
}

/** With `named`, both files have a market column. */
export function simulatedFiles(
  markets: readonly Market[],
  flown: readonly History[],
  { seed, onSale, named }: { seed: number; onSale: number; named: boolean },
): SimulatedFiles {
  const histories = flown.map((history) => withOnSale(history, onSale));
  const nameOf = (market: Market): string | undefined => (named ? market.name : undefined);
  return {
    history: () =>
      writeMarkets(
        markets.map((market, index) => ({
          ...market,
          name: nameOf(market),
          departures: cutAtAsOf(histories[index], market, seed + index).departures,
        })),
        histories[0].asOf?.label,
      ),
    *bookings() {
      for (const [index, market] of markets.entries()) {
        const pieces = writeBookings(histories[index], market, seed + index, nameOf(market));
        // Only the first market's header stays.
        if (index > 0) pieces.next();
        yield* pieces;
      }
    },
  };
}
