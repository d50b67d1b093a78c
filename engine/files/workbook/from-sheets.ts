import { InputError, optionError } from '../../support/input-error.js';
import { unknownName } from '../../support/parse.js';
import { nameKey } from '../../support/text.js';
import { type ChooseColumns, HEADER_ROWS } from '../header.js';
import { Table, type TableOptions } from '../table.js';
import type { Sheet } from './sheets.js';

/** Enough to find a sheet's header, and to see what its columns hold. */
const HEAD_ROWS = HEADER_ROWS + 400;
const HEAD_CELLS = 50_000;
const HEAD_COLUMNS = 2000;
const MOST_SHEETS = 500;

/** A sheet's first rows, each at its own number. */
function headOf(sheet: Sheet, mostCells: number): string[][] {
  const records: string[][] = [];
  let cells = 0;
  for (const [record, row] of sheet.rows(HEAD_COLUMNS)) {
    if (row > HEAD_ROWS || cells > mostCells) break;
    while (records.length < row - 1) records.push([]);
    records[row - 1] = record;
    cells += record.length;
  }
  return records;
}

function namedSheet(sheets: readonly Sheet[], wanted: string): Sheet {
  const found = sheets.find(({ name }) => nameKey(name) === nameKey(wanted));
  if (found) return found;
  throw optionError(
    'sheet',
    unknownName(
      'sheet',
      wanted,
      sheets.slice(0, MOST_SHEETS).map(({ name }) => name),
    ),
  );
}

/** Reads the sheet that is named, or else the first with the needed columns. A hidden one counts only for want of another. */
export function fromSheets(all: readonly Sheet[], choose: ChooseColumns, options: TableOptions): Table {
  const sheets = options.sheet === undefined ? all.slice(0, MOST_SHEETS) : [namedSheet(all, options.sheet)];
  const heads = sheets.map((sheet) => headOf(sheet, HEAD_CELLS / Math.sqrt(sheets.length)));
  let choice: ReturnType<ChooseColumns>;
  try {
    choice = choose(heads.map((head, at) => (sheets[at].hidden ? [] : head)));
  } catch (error) {
    if (!(error instanceof InputError) || !sheets.some(({ hidden }) => hidden)) throw error;
    choice = choose(heads);
  }
  const { name, hidden, from1904, rows } = sheets[choice.reading];
  const header = heads[choice.reading][choice.row];
  const table = new Table(header, choice, true, options.source);
  for (const [record, row] of rows(header.length)) if (row > choice.row + 1) table.add(record, row);
  table.checkFormulas();

  const hasHeader = (head: string[][]): boolean => head.some((record) => String(record) === String(header));
  const alike = sheets
    .filter((_, at) => at !== choice.reading && hasHeader(heads[at]))
    .map((sheet) => sheet.name);
  table.sheet = { name, from1904, alike };
  if (sheets.length > 1) {
    const others = alike.length > 0 ? ` The same columns stand in "${alike.slice(0, 5).join('", "')}".` : '';
    table.notices.push(
      `Read the ${hidden ? 'hidden ' : ''}sheet "${name}" alone, of ${all.length} sheets.${others}`,
    );
  }
  return table;
}
