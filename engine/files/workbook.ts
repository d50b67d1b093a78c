import { InputError } from '../support/input-error.js';
import { LIMITS } from '../support/limits.js';
import { joinBytes } from './decode.js';
import type { TableOptions } from './table.js';

export interface Sheet {
  name: string;
  records: string[][];
}

const ZIP_ENTRY = 0x04034b50;
const ZIP_LISTING = 0x02014b50;
const OLD_OFFICE = 0xe011cfd0;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const isWorkbook = (head: Uint8Array): boolean =>
  head.length >= 4 && [ZIP_ENTRY, OLD_OFFICE].includes(viewOf(head).getUint32(0, true));

/** What the zip's directory says that its entries unpack to. */
function unpackedBytes(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  const end = bytes.findLastIndex(
    (_, at) => at + 22 <= bytes.length && view.getUint32(at, true) === 0x06054b50,
  );
  let sum = 0;
  let at = end < 0 ? Infinity : view.getUint32(end + 16, true);
  while (at + 46 <= bytes.length && view.getUint32(at, true) === ZIP_LISTING) {
    sum += view.getUint32(at + 24, true);
    at += 46 + view.getUint16(at + 28, true) + view.getUint16(at + 30, true) + view.getUint16(at + 32, true);
  }
  return sum;
}

function asText(value: unknown): string {
  if (!(value instanceof Date)) return String(value ?? '');
  // A time is stored as a fraction of a day, which can fall just short of midnight.
  return new Date(value.getTime() + 500).toJSON()?.slice(0, 10) ?? '';
}

/** The sheets of an .xlsx file, with every cell as text. */
export async function readWorkbook(
  pieces: AsyncIterable<Uint8Array>,
  { source, maxWorkbookBytes = LIMITS.workbookBytes }: TableOptions,
): Promise<Sheet[]> {
  const tooLarge = new InputError(
    `unpacks to more than the limit of ${maxWorkbookBytes >> 20} MB for a workbook; save the sheet as CSV`,
    source,
  );
  const held: Uint8Array[] = [];
  let size = 0;
  for await (const piece of pieces) {
    if ((size += piece.length) > maxWorkbookBytes) throw tooLarge;
    held.push(piece);
  }
  const bytes = joinBytes(held);
  if (unpackedBytes(bytes) > maxWorkbookBytes) throw tooLarge;
  const { default: readSheets } = await import('read-excel-file/universal');
  try {
    const sheets = await readSheets(bytes.buffer);
    return sheets.map(({ sheet, data }) => ({ name: sheet, records: data.map((row) => row.map(asText)) }));
  } catch {
    throw new InputError(
      'is no readable .xlsx workbook: it may be damaged, locked, a zip archive or in an older format. Save it as .xlsx or CSV',
      source,
    );
  }
}
