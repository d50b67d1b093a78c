import { type Imported, importHistory } from '../../engine/analysis/import/import.js';
import { previewImport } from '../../engine/analysis/import/preview.js';
import { evenPieces } from '../../engine/files/decode.js';
import { writeMarkets } from '../../engine/files/history/write.js';
import { type ImportAnswer, importAnswerSchema, type ImportPreview, summaryOf } from './answer.js';
import { IMPORT_OPTIONS } from './options.js';
import type { Context } from '../support/context.js';
import { checkCost, type Cost } from '../support/cost.js';
import { readOptions } from '../support/histories.js';
import type { GivenFile } from '../support/inputs.js';
import { defineOperation } from '../support/operation.js';

/** A row of the history is held as counts, as text, and once more in the answer. */
const cost = (rows: number): Cost => ({ seconds: 3e-6 * rows, bytes: 200 * rows });

async function* withProgress({ bytes, size }: GivenFile, context: Context): AsyncGenerator<Uint8Array> {
  const total = size ?? (bytes instanceof Uint8Array ? bytes.length : 0);
  let done = 0;
  for await (const piece of evenPieces(bytes)) {
    yield piece;
    done += piece.length;
    // A stream of unknown length is taken to be half read.
    await context.progress(done, total >= done ? total : 2 * done);
  }
}

export const importOperation = defineOperation({
  summary: 'Turn a list of bookings into a history',
  inputs: { bookings: { kind: 'file', description: 'A list of bookings, as CSV or .xlsx.' } },
  options: IMPORT_OPTIONS,
  answerSchema: importAnswerSchema,
  async run({ bookings }, { preview, ...given }, context): Promise<Imported | ImportPreview> {
    const bytes = withProgress(bookings, context);
    const options = { ...given, ...readOptions(bookings, given, context) };
    const result = await (preview
      ? previewImport(bytes, options)
      : importHistory(bytes, options, (rows) => checkCost(cost(rows), context.budget, 'import', 'bookings')));
    for (const notice of result.notices) context.notify(notice);
    return result;
  },
  answerOf: (result): ImportAnswer | ImportPreview =>
    'preview' in result
      ? result
      : { ...summaryOf(result), history: [...writeMarkets(result.markets, result.asOf)].join('') },
});
