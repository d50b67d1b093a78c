import type { ByDeparture } from '../../files/departure-rows.js';
import { wordsKey } from '../../files/header.js';
import { InputError } from '../../support/input-error.js';
import { optionName } from '../../support/option-name.js';
import { nameKey } from '../../support/text.js';
import type { Bookings } from './bookings.js';
import { parseFilter } from './filters.js';
import { listed } from './rows.js';

/** What a side table says of a market of the export, found by its name. */
export type OfMarket<Value> = (name?: string) => Map<number, Value> | undefined;

/** Matches the markets of a side table with those of the export. A table without markets holds for each. */
export function matchMarkets<Value>(table: ByDeparture<Value>, bookings: Bookings): OfMarket<Value> {
  const { markets, source, dated } = table;
  const { options, days } = bookings;
  const { names } = bookings.markets;
  if (dated !== days.departure.dated)
    throw new InputError(
      `must have ${dated ? 'numbers' : 'dates'} as departures, as the bookings do`,
      source,
    );
  const all = [...markets.values()];
  if (markets.has('') || (names.length === 0 && all.length === 1)) return () => all[0].days;
  const byWords = new Map(all.map((market) => [wordsKey(market.name), market]));
  const find: OfMarket<Value> = (name = '') =>
    (markets.get(nameKey(name)) ?? byWords.get(wordsKey(name)))?.days;
  const held = `has the markets ${listed(all.map(({ name }) => name))}`;
  if (names.length > 0) {
    if (names.some((name) => find(name))) return find;
    throw new InputError(`${held}, and the bookings have ${listed(names)}; spell them alike`, source);
  }
  const kept = options.where?.map(parseFilter).find(({ keeps, values }) => keeps && find(values));
  if (kept) return () => find(kept.values);
  throw new InputError(
    `${held}; tell those of the bookings apart with ${optionName('marketColumn')}`,
    source,
  );
}
