import type { Bytes } from '../../files/decode.js';
import { isErrorCell } from '../../files/error-cells.js';
import type { Readings } from '../../files/header.js';
import { readNumbers, readPrices } from '../../files/numbers.js';
import { readTable } from '../../files/read-table.js';
import type { Column, Table } from '../../files/table.js';
import { LIMITS } from '../../support/limits.js';
import { optionName } from '../../support/option-name.js';
import { counted } from '../../support/text.js';
import { ExportColumns } from './columns.js';
import { dayOption, type ExportDays, readExportDays } from './days.js';
import { applyFilter, parseFilter } from './filters.js';
import { keepLatestRows } from './latest-rows.js';
import { type Markets, readMarkets } from './markets.js';
import { checkOptions, type ImportOptions } from './options.js';
import { type PerRow, Rows } from './rows.js';
import { leaveOutTotals } from './total-rows.js';

/** What each row of an export says. Every function holds for the rows in use. */
export interface Bookings {
  readonly rows: Rows;
  readonly columns: ExportColumns;
  readonly options: ImportOptions;
  readonly days: ExportDays;
  /** The days that the options of these names give. */
  readonly from?: number;
  readonly asOf?: number;
  readonly until?: number;
  /** The departure, or the first night. */
  readonly day: PerRow;
  /** The days from the sale to `day`. */
  readonly lead: PerRow;
  /** Below 0 in a row that takes seats back. */
  readonly seats: PerRow;
  readonly nights: PerRow;
  /** For one seat and one night. NaN where it is not known. */
  readonly price: PerRow;
  readonly markets: Markets;
  readonly classColumn?: Column;
  /** Of running totals: the day on which the first was taken, and the most and the fewest days before a departure, and whether they waver from day to day. */
  readonly snapshots?: { first: number; longest: number; shortest: number; wavering: boolean };
}

export const soldOn = ({ day, lead }: Bookings, entry: number): number =>
  day(entry) - Math.floor(lead(entry));

const valuesOf =
  (column: Column, values: Float64Array): PerRow =>
  (entry) =>
    values[column.code(entry)];

/** The sum of some columns of whole numbers, or 1 without any. Among several, an empty cell is 0. */
function readCount(
  rows: Rows,
  columns: readonly Column[],
  options: ImportOptions,
  least: number,
  most: number,
): PerRow {
  if (columns.length === 0) return () => 1;
  const counts = columns.map((column) => {
    const values = readNumbers(rows.table, column, options.decimal).map((value, code) => {
      if (columns.length > 1 && /^(?:|NA|NULL)$/.test(column.texts[code])) return 0;
      return Number.isInteger(value) && value >= least && value <= most ? value : NaN;
    });
    return rows.readable(column, `whole number up to ${most}`, valuesOf(column, values));
  });
  return counts.length === 1 ? counts[0] : (entry) => counts.reduce((sum, count) => sum + count(entry), 0);
}

/** A class makes the price dispensable: such a row counts, and only its class's mean price goes without it. */
function readPrice(rows: Rows, column: Column | undefined, options: ImportOptions): PerRow {
  if (!column) return () => NaN;
  const price = valuesOf(column, readPrices(rows.table, column, options.decimal));
  if (options.class === undefined) return rows.readable(column, 'amount', price);
  const unpriced = rows.entries.filter((entry) => Number.isNaN(price(entry)));
  if (unpriced.length > 0)
    rows.notices.push(
      `Kept ${counted(unpriced.length, 'row')} without an amount under ${column.heading} (first in row ${rows.table.row(unpriced[0])}). The mean prices are those of the others.`,
    );
  return price;
}

/** Some systems count the days before departure as negative. */
function readLead(rows: Rows, column: Column, options: ImportOptions): PerRow {
  const values = readNumbers(rows.table, column, options.decimal);
  const lead = rows.readable(column, 'number of days', valuesOf(column, values));
  const negative = values.some((value) => value < 0) ? rows.count((entry) => lead(entry) < 0) : 0;
  if (
    negative < 2 ||
    negative < 5 * rows.count((entry) => lead(entry) > 0) ||
    !values.some((value) => value < -1)
  )
    return lead;
  rows.notices.push(
    `${column.heading} is negative in ${counted(negative, 'row')}, so -7 is read as 7 days before departure.`,
  );
  return valuesOf(
    column,
    values.map((value) => 0 - value),
  );
}

/** Reads each row by the options, and leaves out those that cannot be read. */
export function understand(table: Table, columns: ExportColumns): Bookings {
  const { options } = columns;
  const rows = new Rows(table);
  rows.notices.push(...columns.notices);
  const [[leadColumn], [priceColumn], [classColumn]] = (['lead', 'price', 'class'] as const).map((option) =>
    columns.of(table, option),
  );
  const filter = (): void => {
    for (const [index, column] of columns.of(table, 'where').entries())
      applyFilter(rows, column, parseFilter(options.where![index]), column === priceColumn);
  };
  if (options.id === undefined) filter();
  leaveOutTotals(rows, columns);

  const days = readExportDays(rows, columns, options);
  const { departure, booked, checkOut } = days;
  const [from, asOf, until] = (['from', 'asOf', 'until'] as const).map((option) =>
    dayOption(options, option, departure.dated),
  );
  if (options.id !== undefined) {
    keepLatestRows(rows, columns, days.modified, asOf);
    // A booking may have been changed to another route, so the filters judge its latest row.
    filter();
  }
  const spelling = options.dates
    ? { cause: `Is ${optionName('dates', options.dates)} the order of this file?` }
    : {};
  const day = rows.readable(departure, departure.dated ? 'date' : 'whole number', departure.day, spelling);
  const lead = booked
    ? rows.readable(booked, 'date', (entry) => day(entry) - booked.day(entry), spelling)
    : readLead(rows, leadColumn, options);
  const paid = readPrice(rows, priceColumn, options);
  const seats =
    options.cumulative === undefined
      ? readCount(rows, columns.of(table, 'seats'), options, -LIMITS.seats, LIMITS.seats)
      : readCount(rows, columns.of(table, 'cumulative'), options, 0, LIMITS.customers);
  const nights = checkOut
    ? rows.readable(checkOut, `date within ${LIMITS.days} days after ${departure.heading}`, (entry) => {
        const length = checkOut.day(entry) - day(entry);
        return length >= 0 && length <= LIMITS.days ? length : NaN;
      })
    : readCount(rows, columns.of(table, 'nights'), options, 0, LIMITS.days);
  if (classColumn)
    rows.leaveOutUnreadable(
      classColumn,
      'name',
      classColumn.map((text) => text === '' || isErrorCell(text)),
    );
  const markets = readMarkets(rows, columns);
  if (options.cumulative === undefined) rows.leaveOut('it takes no seat', (entry) => seats(entry) === 0);
  rows.leaveOut('it stays no night', (entry) => nights(entry) === 0);
  const price: PerRow =
    options.pricePer === 'row' ? (entry) => paid(entry) / Math.abs(seats(entry) * nights(entry)) : paid;
  return {
    rows,
    columns,
    options,
    days,
    from,
    asOf,
    until,
    day,
    lead,
    seats,
    nights,
    price,
    markets,
    classColumn,
  };
}

/** Reads an export in one pass. For a preview, `complete` gives the options from its first rows. */
export async function readExport(
  bytes: Bytes,
  given: ImportOptions,
  complete?: (readings: Readings) => ImportOptions,
): Promise<{ table: Table; columns: ExportColumns }> {
  checkOptions(given);
  given.where?.forEach(parseFilter);
  let columns: ExportColumns | undefined;
  const table = await readTable(
    bytes,
    (readings) =>
      (columns = new ExportColumns(readings, complete?.(readings) ?? given, {
        trial: complete !== undefined,
      })).choice,
    given,
  );
  return { table, columns: columns! };
}
