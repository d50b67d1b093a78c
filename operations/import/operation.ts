import { type Imported, importHistory } from '../../engine/analysis/import/import.js';
import { previewImport } from '../../engine/analysis/import/preview.js';
import { readAvailabilityRecords } from '../../engine/files/availability-records.js';
import { type Bytes, evenPieces } from '../../engine/files/decode.js';
import type { ReadOptions } from '../../engine/files/history/history.js';
import { readSchedule } from '../../engine/files/schedule.js';
import { writeMarkets } from '../../engine/files/history/write.js';
import { type ImportAnswer, importAnswerSchema, type ImportPreview, summaryOf } from './answer.js';
import { inferAsJobs } from './inference.js';
import { IMPORT_OPTIONS } from './options.js';
import type { Context } from '../support/context.js';
import { checkCost, type Cost } from '../support/cost.js';
import { readOptions } from '../support/histories.js';
import type { GivenFile } from '../support/inputs.js';
import { defineOperation } from '../support/operation.js';

/** A row of the history is held as counts, as text, and once more in the answer. */
const cost = (rows: number): Cost => ({ seconds: 3e-6 * rows, bytes: 200 * rows });

/** Reading the file is about this share of the work where availability is inferred, as in a preview too. */
const READING_SHARE = 0.2;

/** `share` is that of reading in the whole work. */
async function* withProgress(
  { bytes, size }: GivenFile,
  context: Context,
  share: number,
): AsyncGenerator<Uint8Array> {
  const total = size ?? (bytes instanceof Uint8Array ? bytes.length : 0);
  let done = 0;
  for await (const piece of evenPieces(bytes)) {
    yield piece;
    done += piece.length;
    // A stream of unknown length is taken to be half read.
    await context.progress(done, Math.round((total >= done ? total : 2 * done) / share));
  }
}

/** Every front hands over the word in place of a file's contents. */
const saysInfer = ({ bytes }: GivenFile): boolean =>
  bytes instanceof Uint8Array && bytes.length < 16 && /^\s*infer\s*$/i.test(new TextDecoder().decode(bytes));

export const importOperation = defineOperation({
  summary: 'Turn a list of bookings into a history',
  inputs: {
    bookings: { kind: 'file', description: 'A list of bookings, as CSV or .xlsx.' },
    schedule: {
      kind: 'file',
      optional: true,
      description:
        "The departures that exist: a table of departure, capacity and perhaps market. The word infer goes by each market's usual weekdays.",
    },
    availability: {
      kind: 'file',
      optional: true,
      description:
        'What was on sale: a table of departure, date, perhaps market, and lowest_open_class or class and limit. The word infer reads it from the bookings.',
    },
  },
  options: IMPORT_OPTIONS,
  answerSchema: importAnswerSchema,
  async run(
    { bookings, schedule, availability },
    { preview, ...given },
    context,
  ): Promise<Imported | ImportPreview> {
    const side = async <Read>(
      file: GivenFile | undefined,
      read: (bytes: Bytes, options: ReadOptions) => Promise<Read>,
    ): Promise<Read | 'infer' | undefined> =>
      file && (saysInfer(file) ? 'infer' : read(file.bytes, readOptions(file, given, context)));
    const sides = {
      schedule: await side(schedule, readSchedule),
      availability: await side(availability, readAvailabilityRecords),
    };
    const options = { ...given, ...readOptions(bookings, given, context) };
    const reading = preview || sides.availability === 'infer' ? READING_SHARE : 1;
    let done = 0;
    const report = (share: number): Promise<void> =>
      context.progress(Math.round(1000 * (reading + (done = Math.max(done, share)) * (1 - reading))), 1000);
    const result = await (preview ? previewImport : importHistory)(
      withProgress(bookings, context, reading),
      options,
      sides,
      {
        checkSize: (rows) => checkCost(cost(rows), context.budget, 'import', 'bookings'),
        pause: () => report(0),
        inferEach: inferAsJobs(context, report),
      },
    );
    await report(1);
    for (const notice of result.notices) context.notify(notice);
    return result;
  },
  answerOf: (result): ImportAnswer | ImportPreview =>
    'preview' in result
      ? result
      : { ...summaryOf(result), history: [...writeMarkets(result.markets, result.asOf)].join('') },
});
