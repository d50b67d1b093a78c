/* With the option `id`, the rows of one id are versions of one booking. */
import { anyNumber } from '../../files/bookings/sample.js';
import { readNumbers } from '../../files/numbers.js';
import { secondsOf } from '../../files/time-of-day.js';
import { optionName } from '../../support/option-name.js';
import { counted } from '../../support/text.js';
import type { ExportColumns } from './columns.js';
import type { DayCells } from './days.js';
import type { PerRow, Rows } from './rows.js';

const DAY_SECONDS = 86_400;

/** When each row was written: a day with its time as a fraction, or the number of a version. NaN where it is not given. */
function readStamps(rows: Rows, columns: ExportColumns, modified?: DayCells): PerRow {
  const { table } = rows;
  const [column] = columns.of(table, 'modified');
  if (!column) return () => NaN;
  const numbers = readNumbers(table, column, 'point');
  // A spreadsheet's number for a date has the time as its fraction.
  const fraction: PerRow = (entry) => numbers[column.code(entry)] % 1 || 0;
  const seconds = columns.exactTimesOf(table, column)?.map(secondsOf);
  const stamp: PerRow = modified
    ? (entry) => modified.day(entry) + (seconds ? seconds(entry) / DAY_SECONDS : fraction(entry))
    : (entry) => numbers[column.code(entry)];
  const wrong = rows.entries.filter((entry) => Number.isNaN(stamp(entry)) && column.text(entry) !== '');
  if (2 * wrong.length > rows.entries.length)
    throw table.fault(wrong[0], column, 'must be a date, or the number of a version');
  if (wrong.length > 0)
    rows.notices.push(
      `${column.heading} cannot be read in ${counted(wrong.length, 'row')} (first in row ${table.row(wrong[0])}), which count as the oldest of their bookings.`,
    );
  return stamp;
}

/**
 * Keeps the latest row of each id: by `modified`, and then by its place in the file. A change after `asOf` has not
 * happened yet. A refund is no version of the sale that it reverses.
 */
export function keepLatestRows(
  rows: Rows,
  columns: ExportColumns,
  modified?: DayCells,
  asOf = Infinity,
): void {
  const { table } = rows;
  // A preview may come to propose a key that it did not keep while reading.
  const firsts = columns.ids(table)?.firsts();
  if (!firsts) return;
  const stamp = readStamps(rows, columns, modified);
  const rank: PerRow = (entry) => {
    const when = stamp(entry);
    if (Number.isNaN(when)) return -Number.MAX_SAFE_INTEGER;
    return modified && Math.floor(when) > asOf
      ? -Number.MAX_SAFE_INTEGER - 2 * Math.floor(when - asOf)
      : when;
  };
  const negatives = [...columns.of(table, 'price'), ...columns.of(table, 'seats')].map((column) =>
    column.map((text) => /[-−(]/.test(text) && anyNumber(text) < 0),
  );
  const slotOf: PerRow = (entry) =>
    2 * firsts[entry] + Number(negatives.some((isNegative) => isNegative(entry)));
  const latest = new Int32Array(2 * table.length).fill(-1);
  for (const entry of rows.entries) {
    const slot = slotOf(entry);
    if (latest[slot] < 0 || rank(entry) >= rank(latest[slot])) latest[slot] = entry;
  }
  const before = rows.entries.length;
  const { id, nights } = columns.options;
  rows.leaveOut(`another row with the same ${id} replaces it`, (entry) => latest[slotOf(entry)] !== entry);
  if (
    before > 20 &&
    3 * rows.entries.length < before &&
    columns.options.modified === undefined &&
    nights === undefined
  )
    rows.notices.push(
      `Warning: ${id} has only ${counted(rows.entries.length, 'value')} in ${before} rows. ` +
        `If a booking has a row for each passenger, flight or night, leave out ${optionName('id')}, or name with it the column that tells them apart.`,
    );
}
