import { InputError } from '../support/input-error.js';
import { LIMITS } from '../support/limits.js';
import { type Bytes, decodePieces, evenPieces } from './decode.js';
import type { ChooseColumns } from './header.js';
import { splitRecords } from './records.js';
import { Table, type TableOptions } from './table.js';
import { fromSheets } from './workbook/from-sheets.js';
import { isWorkbook, readWorkbook } from './workbook/workbook.js';

const DELIMITERS = [',', ';', '\t', '|'];

/** The first item, and all items with it still among them. */
async function peek<T>(items: AsyncGenerator<T>): Promise<[T | undefined, AsyncGenerator<T>]> {
  const first = await items.next();
  async function* all(): AsyncGenerator<T> {
    if (!first.done) yield first.value;
    yield* items;
  }
  return [first.value, all()];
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
  const choice = choose(readings);
  const { reading, row: headerRow } = choice;
  const delimiter = DELIMITERS[reading];
  const table = new Table(readings[reading][headerRow], choice, delimiter === ',', source);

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
        ? fromSheets(await readWorkbook(pieces, options), choose, options)
        : await fromText(pieces, choose, source);
    if (options.sheet !== undefined && !table.sheet)
      table.notices.push('The file is text, and has no sheets to choose from.');
    if (table.length === 0) throw new InputError('has no rows below its header', source);
    return table;
  } finally {
    await even.return(undefined);
  }
}
