import { readFileSync } from 'node:fs';
import { importBookings } from '../../operations/library/import.js';
import { fromRoot } from './command.js';
import { csvOf, rowsOf } from './histories.js';

export type ImportOptions = Omit<NonNullable<Parameters<typeof importBookings>[1]>, 'preview'>;

export const casePath = (name: string, file = 'bookings.csv') => fromRoot(`test/cases/${name}/${file}`);
export const caseFile = (name: string, file?: string) => readFileSync(casePath(name, file));

/** One slice and one band of a list with the columns flown, sold and paid. */
export const PLAIN = { departure: 'flown', booked: 'sold', price: 'paid', edges: [30, 0], bands: [0] };

/** Imports a file or its rows. `column` gives a column of the history, as numbers where it holds them. */
export async function imported(file: unknown[][] | Uint8Array | string, options: ImportOptions) {
  const answer = await importBookings(Array.isArray(file) ? csvOf(file) : file, options);
  const [header, ...rows] = rowsOf(answer.history);
  const column = (name: string) =>
    rows.map((row) => row[header.indexOf(name)]).map((cell) => (/^[\d.]+$/.test(cell) ? Number(cell) : cell));
  return { ...answer, header, column, said: answer.notices.join('\n') };
}
