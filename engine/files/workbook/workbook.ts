import { InputError } from '../../support/input-error.js';
import { LIMITS } from '../../support/limits.js';
import { joinBytes } from '../decode.js';
import type { TableOptions } from '../table.js';
import type { Row, Sheet } from './sheets.js';

const ZIP_ENTRY = 0x04034b50;
const OLD_OFFICE = 0xe011cfd0;

export const isWorkbook = (head: Uint8Array): boolean =>
  head.length >= 4 &&
  [ZIP_ENTRY, OLD_OFFICE].includes(new DataView(head.buffer, head.byteOffset).getUint32(0, true));

/** The sheets of an .xlsx file, with every cell as text. */
export async function readWorkbook(
  pieces: AsyncIterable<Uint8Array>,
  { source, maxWorkbookBytes = LIMITS.workbookBytes }: TableOptions,
): Promise<Sheet[]> {
  const tooLarge = new InputError(
    `unpacks to more than the limit of ${maxWorkbookBytes >> 20} MB for a workbook; save the sheet as CSV`,
    source,
  );
  const unreadable = new InputError(
    'is no readable .xlsx workbook: it may be damaged, locked, a zip archive or in an older format. Save it as .xlsx or CSV',
    source,
  );
  const held: Uint8Array[] = [];
  let size = 0;
  for await (const piece of pieces) {
    if ((size += piece.length) > maxWorkbookBytes) throw tooLarge;
    held.push(piece);
  }

  const [{ Archive, ChecksumError }, { readSheets }] = await Promise.all([
    import('./archive.js'),
    import('./sheets.js'),
  ]);
  const refusal = (error: unknown): InputError =>
    error instanceof ChecksumError
      ? new InputError(
          'is damaged: its checksum is wrong, so some cells have changed since it was saved. Export or copy it again',
          source,
        )
      : unreadable;

  function* rowsOf(sheet: Sheet, width: number): Generator<Row> {
    try {
      yield* sheet.rows(width);
    } catch (error) {
      throw refusal(error);
    }
  }

  try {
    const archive = new Archive(joinBytes(held));
    if (archive.unpackedBytes > maxWorkbookBytes) throw tooLarge;
    return readSheets(archive).map((sheet) => ({ ...sheet, rows: (width) => rowsOf(sheet, width) }));
  } catch (error) {
    throw error === tooLarge ? tooLarge : refusal(error);
  }
}
