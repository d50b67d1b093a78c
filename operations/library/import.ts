import { importOperation } from '../import/operation.js';
import type { ImportAnswer, ImportPreview } from '../import/answer.js';
import { call, type FileContents, givenFile, type GivenOptions, takeFile } from './call.js';

type Options = GivenOptions<typeof importOperation> & {
  /** A table of the departures that exist, or 'infer' for each market's usual weekdays. */
  schedule?: FileContents;
  /** A table of what was on sale, or 'infer' to read that from the bookings. */
  availability?: FileContents;
};

/**
 * Counts a list of bookings into a history, whose text is the answer's `history`. Read its `notices`: they name the
 * columns that seem to matter and were not read.
 *
 * @param bookings The contents of an export, as CSV or .xlsx.
 * @param options Its columns by their headings, as in docs/importing.md.
 * @example
 * const list = await readFile('bookings.csv');
 * const { history, notices } = await importBookings(list, { departure: 'flown', booked: 'sold', price: 'paid' });
 */
export function importBookings(
  bookings: FileContents,
  options: Options & { preview?: false },
): Promise<ImportAnswer>;
/**
 * Shows an export's columns and first rows, and proposes the options that would read it.
 *
 * @example
 * const { preview } = await importBookings(list, { preview: true });
 * const { history } = await importBookings(list, preview.proposed);
 */
export function importBookings(
  bookings: FileContents,
  options: Options & { preview: true },
): Promise<ImportPreview>;
export function importBookings(
  bookings: FileContents,
  options?: Options,
): Promise<ImportAnswer | ImportPreview>;
export async function importBookings(
  bookings: FileContents,
  options: Options = {},
): Promise<ImportAnswer | ImportPreview> {
  const [schedule, others] = takeFile(options, 'schedule');
  const [availability, rest] = takeFile(others, 'availability');
  return call(importOperation, { bookings: givenFile(bookings, 'bookings'), schedule, availability }, rest);
}
