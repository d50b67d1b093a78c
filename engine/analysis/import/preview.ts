import type { ColumnOption, ProposedColumns } from '../../files/bookings/column-options.js';
import { proposeColumns } from '../../files/bookings/propose.js';
import { guessHeader, rowsBelow, sampleColumns } from '../../files/bookings/sample.js';
import type { Bytes } from '../../files/decode.js';
import { findHeader, type Readings } from '../../files/header.js';
import { isHistoryHeader } from '../../files/history/header.js';
import { InputError } from '../../support/input-error.js';
import { readBookings } from './bookings.js';
import type { Suspicion } from './export-ends.js';
import { interpret } from './interpret.js';
import { type ImportOptions, missingOptions, withOwnColumns } from './options.js';

export interface Preview {
  /** A history needs no import. */
  kind: 'bookings' | 'history';
  columns: string[];
  rows: string[][];
  /** Options of `import`, with the columns that the user named among them. */
  proposed: ProposedColumns & Suspicion['remedy'];
  /** The needed options for which no column was found. */
  missing: ColumnOption[];
}

const SHOWN_ROWS = 10;

function look(readings: Readings, options: ImportOptions): Preview {
  const history = findHeader(readings, (record) => (isHistoryHeader(record) ? [] : ['']), options.source);
  const kind = history.missing.length === 0 ? 'history' : 'bookings';
  const place = kind === 'history' ? history : guessHeader(readings);
  const samples = sampleColumns(readings, place);
  const proposed = kind === 'history' ? {} : withOwnColumns(proposeColumns(samples), options);
  return {
    kind,
    columns: samples.map(({ heading }) => heading),
    rows: rowsBelow(readings, place)
      .slice(0, SHOWN_ROWS)
      .map((_, row) => samples.map(({ cells }) => cells[row])),
    proposed,
    missing: kind === 'history' ? [] : missingOptions(proposed).map(([name]) => name),
  };
}

/**
 * What a file holds, and the options that would read it. The first rows suggest the columns, and a trial of those on the
 * whole file shows where it begins and ends. Whatever stops that trial is a notice.
 */
export async function previewImport(
  bytes: Bytes,
  options: ImportOptions,
): Promise<{ preview: Preview; notices: string[] }> {
  let preview: Preview | undefined;
  try {
    const read = await readBookings(bytes, options, (readings) => {
      preview = look(readings, options);
      return { ...options, ...preview.proposed };
    });
    const { suspicions } = interpret(read);
    const { proposed } = preview!;
    Object.assign(proposed, ...suspicions.map(({ remedy }) => remedy));
    if (read.markets.names.length === 1 && options.marketColumn === undefined) delete proposed.marketColumn;
    const open = suspicions.filter(({ remedy }) => !remedy).map(({ notice }) => notice);
    return { preview: preview!, notices: [...read.rows.warnings(), ...read.rows.table.notices, ...open] };
  } catch (error) {
    if (!preview || !(error instanceof InputError)) throw error;
    return {
      preview,
      notices: preview.kind === 'history' || preview.missing.length > 0 ? [] : [error.message],
    };
  }
}
