import { isErrorCell } from '../../files/error-cells.js';
import type { Column } from '../../files/table.js';
import { LIMITS } from '../../support/limits.js';
import { nameKey } from '../../support/text.js';
import type { ExportColumns } from './columns.js';
import type { PerRow, Rows } from './rows.js';

export interface Markets {
  /** Empty where the export is taken as one market. */
  readonly names: readonly string[];
  /** An index of `names`, or 0. */
  readonly of: PerRow;
}

/** A number for each row that is the same for the same name, whatever its letter case and spacing. */
export function nameNumbers(column: Column): PerRow {
  const numbers = new Map<string, number>();
  return column.map(
    (text) => numbers.get(nameKey(text)) ?? numbers.set(nameKey(text), numbers.size).size - 1,
  );
}

/** A market for each value of the option `marketColumn`. The column of departures stands for their times of day. */
export function readMarkets(rows: Rows, columns: ExportColumns): Markets {
  const { table } = rows;
  const [departure] = columns.of(table, 'departure');
  const parts = columns
    .of(table, 'marketColumn')
    .map((column) => (column === departure && columns.timesOf(table, column)) || column);
  if (parts.length === 0) return { names: [], of: () => 0 };
  for (const column of parts)
    rows.leaveOutUnreadable(
      column,
      'name',
      column.map((text) => text === '' || isErrorCell(text)),
    );

  const textsOf = parts.map((column) =>
    // A flight keeps its time on the clock when summer time moves its offset.
    column.map((text) => (column.wanted.position === departure.wanted.position ? text.split(' ')[0] : text)),
  );
  const names: string[] = [];
  const byCodes = new Map<string | number, number>();
  const byName = new Map<string, number>();
  const markets = new Int32Array(table.length);
  for (const entry of rows.entries) {
    const codes =
      parts.length === 1 ? parts[0].code(entry) : parts.map((column) => column.code(entry)).join();
    if (!byCodes.has(codes)) {
      const name = textsOf.map((textOf) => textOf(entry)).join('-');
      if (name.length > LIMITS.nameLength)
        throw table.fault(entry, parts[0], `makes a name longer than ${LIMITS.nameLength} characters`);
      if (!byName.has(nameKey(name))) byName.set(nameKey(name), names.push(name) - 1);
      byCodes.set(codes, byName.get(nameKey(name))!);
    }
    markets[entry] = byCodes.get(codes)!;
  }
  return { names, of: (entry) => markets[entry] };
}

/** The rows in use of one market. It has no name where the export is taken as one. */
export interface MarketRows {
  name?: string;
  entries: Int32Array;
}

export interface BookedMarket extends MarketRows {
  /** The number of rows on each day that has any, earliest first. */
  rowsOn: Map<number, number>;
}

export interface MarketDays extends MarketRows {
  /** Its departures, earliest first. */
  days: number[];
  /** The seats that a schedule gives, by day. */
  seats?: ReadonlyMap<number, number>;
}

/** The rows in use, market by market in the order of their names. */
export function splitByMarket(rows: Rows, { names, of }: Markets): MarketRows[] {
  if (names.length === 0) return [{ entries: rows.entries }];
  const starts = new Int32Array(names.length + 1);
  for (const entry of rows.entries) starts[of(entry) + 1]++;
  for (const market of names.keys()) starts[market + 1] += starts[market];
  const sorted = new Int32Array(rows.entries.length);
  const next = starts.slice();
  for (const entry of rows.entries) sorted[next[of(entry)]++] = entry;
  return names
    .map((name, market) => ({ name, entries: sorted.subarray(starts[market], starts[market + 1]) }))
    .filter(({ entries }) => entries.length > 0)
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}
