import { InputError } from '../support/input-error.js';
import { nameKey } from '../support/text.js';
import type { Wanted } from './table.js';

/** How far down a title and notes may push the header. */
export const HEADER_ROWS = 100;

/** The first rows of a file, read in each way that could be right: by each delimiter, or from each sheet. */
export type Readings = readonly (readonly string[][])[];

export interface HeaderPlace {
  reading: number;
  row: number;
}

/** Finds the header among a file's first rows, and says which columns to keep under which names. */
export type ChooseColumns = (readings: Readings) => HeaderPlace & Wanted;

export const wordsKey = (name: string): string =>
  nameKey(name).replaceAll(/[^\p{L}\p{N}]/gu, '') || name.trim();
const withoutUnit = (name: string): string => wordsKey(name.normalize('NFKC').split(/[([]/, 1)[0]);

/** Where `name` stands in a header. "Days before" and "days_before (d)" are days_before unless a cell is closer. */
export function positionsOf(name: string, header: readonly string[]): number[] {
  for (const [key, wanted] of [
    [nameKey, nameKey(name)],
    [wordsKey, wordsKey(name)],
    [withoutUnit, wordsKey(name)],
  ] as const) {
    const positions = header.flatMap((cell, position) => (cell && key(cell) === wanted ? [position] : []));
    if (positions.length > 0) return positions;
  }
  return [];
}

/** The one position of `name` in a header, if it has any. */
export function positionOf(name: string, header: readonly string[], source?: string): number | undefined {
  const [position, another] = positionsOf(name, header);
  if (another === undefined) return position;
  throw new InputError(`columns ${position + 1} and ${another + 1} are both "${name}"; rename one`, source);
}

export const filled = (record: readonly string[]): string[] => record.filter((cell) => cell.trim() !== '');

/** A header's names, few and short enough for a message. */
export const shownNames = (header: readonly string[]): string[] =>
  filled(header)
    .slice(0, 40)
    .map((cell) => cell.trim().slice(0, 40));

export interface NearestHeader extends HeaderPlace {
  record: readonly string[];
  missing: readonly string[];
}

/** The first row that lacks none of the needed columns, or else the one that lacks the fewest. */
export function findHeader(
  readings: Readings,
  missingIn: (record: readonly string[]) => readonly string[],
  source?: string,
): NearestHeader {
  let nearest: NearestHeader | undefined;
  for (const [reading, records] of readings.entries()) {
    for (const [row, record] of records.slice(0, HEADER_ROWS).entries()) {
      if (filled(record).length === 0) continue;
      const found = { reading, row, record, missing: missingIn(record) };
      if (found.missing.length === 0) return found;
      const nearer =
        !nearest ||
        (nearest.missing.length - found.missing.length ||
          filled(record).length - filled(nearest.record).length) > 0;
      if (nearer) nearest = found;
    }
  }
  if (!nearest) throw new InputError('is empty', source);
  return nearest;
}
