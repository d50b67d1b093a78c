import { InputError } from '../support/input-error.js';
import { LIMITS } from '../support/limits.js';
import { type Bytes, decodePieces, evenPieces } from './decode.js';
import { type ChooseColumns, HEADER_ROWS } from './header.js';
import { splitRecords } from './records.js';
import { Table, type TableOptions } from './table.js';
import type { Sheet } from './workbook/sheets.js';
import { isWorkbook, readWorkbook } from './workbook/workbook.js';

const DELIMITERS = [',', ';', '\t', '|'];
/** Enough to find a sheet's header, and to see what its columns hold. */
const HEAD_ROWS = HEADER_ROWS + 400;
const HEAD_CELLS = 50_000;
const HEAD_COLUMNS = 2000;
const MOST_SHEETS = 500;

/** The first item, and all items with it still among them. */
async function peek<T>(items: AsyncGenerator<T>): Promise<[T | undefined, AsyncGenerator<T>]> {
  const first = await items.next();
  async function* all(): AsyncGenerator<T> {
    if (!first.done) yield first.value;
    yield* items;
  }
  return [first.value, all()];
}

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

function fromSheets(sheets: readonly Sheet[], choose: ChooseColumns, source?: string): Table {
  const readings = sheets
    .slice(0, MOST_SHEETS)
    .map((sheet) => headOf(sheet, HEAD_CELLS / Math.sqrt(sheets.length)));
  const { reading, row: headerRow, columns } = choose(readings);
  const { name, rows } = sheets[reading];
  const header = readings[reading][headerRow];
  const table = new Table(header, columns, true, source);

  for (const [record, row] of rows(header.length)) if (row > headerRow + 1) table.add(record, row);
  table.checkFormulas();
  if (sheets.length > 1) table.notices.push(`Read the sheet "${name}" alone, of ${sheets.length} sheets.`);
  return table;
}

async function fromText(
  pieces: AsyncIterable<Uint8Array>,
  choose: ChooseColumns,
  source?: string,
): Promise<Table> {
  let guessed = false;
  const [head = '', texts] = await peek(decodePieces(pieces, () => (guessed = true)));
  if (head.includes('\0'))
    throw new InputError('is neither text nor an .xlsx workbook; save it as CSV', source);
  const readings = DELIMITERS.map((delimiter) => {
    const records: string[][] = [];
    splitRecords(`${head}\n`, delimiter, (record) => records.push(record));
    return records;
  });
  const { reading, row: headerRow, columns } = choose(readings);
  const delimiter = DELIMITERS[reading];
  const table = new Table(readings[reading][headerRow], columns, delimiter === ',', source);

  let row = 0;
  let rest = '';
  const take = (record: string[]): void => {
    if (row++ > headerRow) table.add(record, row);
  };
  const unfinished = (message: string): InputError =>
    new InputError([{ field: `row ${row + 1}`, message }], source);
  for await (const text of texts) {
    rest = splitRecords([rest, text].join(''), delimiter, take);
    if (rest.length > LIMITS.rowLength)
      throw unfinished(`is longer than the limit of ${LIMITS.rowLength} characters; is a quote left open?`);
  }
  if (splitRecords(`${rest}\n`, delimiter, take) !== '')
    throw unfinished('opens a quote that is never closed');
  if (guessed)
    table.notices.push(
      'The file is not UTF-8, and is read as Windows-1252. If names look wrong, save it as UTF-8.',
    );
  return table;
}

/** Reads the chosen columns of a table as people save it: delimited text in one streaming pass, or an .xlsx sheet. */
export async function readTable(
  bytes: Bytes,
  choose: ChooseColumns,
  options: TableOptions = {},
): Promise<Table> {
  const { source } = options;
  const even = evenPieces(bytes);
  try {
    const [head, pieces] = await peek(even);
    const table =
      head && isWorkbook(head)
        ? fromSheets(await readWorkbook(pieces, options), choose, source)
        : await fromText(pieces, choose, source);
    if (table.length === 0) throw new InputError('has no rows below its header', source);
    return table;
  } finally {
    await even.return(undefined);
  }
}
