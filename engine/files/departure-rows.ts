import { nameKey } from '../support/text.js';
import { type DateOrder, readDays } from './dates.js';
import { namesTotal } from './history/summary-rows.js';
import type { Column, Table } from './table.js';

/** What a side table says of each market and departure. */
export interface ByDeparture<Value> {
  source?: string;
  /** Otherwise the departures are numbered. */
  dated: boolean;
  /** By the `nameKey` of the market. A table without a column of markets has one, named ''. */
  markets: Map<string, { name: string; days: Map<number, Value> }>;
}

/** The headings under which a side table may give a departure and its market. */
export const DEPARTURE_HEADINGS = ['departure', 'departure_date', 'flight_date', 'travel_date', 'stay_date'];
export const MARKET_HEADINGS = ['market', 'route'];

/**
 * Gathers the rows of a side table by market and departure. `add` gets each row with its days: the departure's, and
 * then those under `moreDates`.
 */
export function gatherByDeparture<Value>(
  table: Table,
  moreDates: readonly Column[],
  order: DateOrder | undefined,
  add: (earlier: Value | undefined, entry: number, days: number[]) => Value,
): ByDeparture<Value> {
  const columns = [table.required('departure'), ...moreDates];
  const read = readDays(table, columns, order);
  const [{ dated }] = read;
  const isTotal = columns[0].map(namesTotal);
  const names = table.optional('market');
  const keyOf = names?.map(nameKey) ?? (() => '');
  const markets: ByDeparture<Value>['markets'] = new Map();
  for (let entry = 0; entry < table.length; entry++) {
    const isUnits =
      entry === 0 && table.length > 1 && columns.every((column) => !/\d/.test(column.text(entry)));
    const sumsUp = isTotal(entry) || (columns[0].text(entry) === '' && namesTotal(names?.text(entry) ?? ''));
    if (isUnits || sumsUp) continue;
    const days = columns.map((column, at) => {
      const day = read[at].days[column.code(entry)];
      if (Number.isFinite(day) && read[at].dated === dated) return day;
      throw table.fault(entry, column, `must be ${dated ? 'a date such as 2026-03-31' : 'a whole number'}`);
    });
    const key = keyOf(entry);
    if (names && key === '') throw table.fault(entry, names, "must be a market's name");
    if (!markets.has(key)) markets.set(key, { name: names?.text(entry) ?? '', days: new Map() });
    const known = markets.get(key)!.days;
    known.set(days[0], add(known.get(days[0]), entry, days));
  }
  return { source: table.source, dated, markets };
}
