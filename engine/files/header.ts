import { InputError } from '../support/input-error.js';
import { unknownName } from '../support/parse.js';
import { nameKey } from '../support/text.js';

/** How far down a title and notes may push the header. */
const HEADER_ROWS = 100;

const wordsKey = (name: string): string => nameKey(name).replaceAll(/[^\p{L}\p{N}]/gu, '') || name.trim();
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

const filled = (record: readonly string[]): string[] => record.filter((cell) => cell.trim() !== '');

/** Of several readings of a file (by delimiter, or by sheet), the first in which a row names every column. */
export function findHeader(
  readings: readonly (readonly string[][])[],
  names: readonly string[],
  source?: string,
): { reading: number; row: number } {
  let nearest = { record: [] as string[], missing: names };
  for (const [reading, records] of readings.entries()) {
    for (const [row, record] of records.slice(0, HEADER_ROWS).entries()) {
      const missing = names.filter((name) => positionsOf(name, record).length === 0);
      if (missing.length === 0) return { reading, row };
      const nearer = nearest.missing.length - missing.length || filled(record).length - nearest.record.length;
      if (nearer > 0) nearest = { record: filled(record), missing };
    }
  }
  if (nearest.record.length === 0) throw new InputError('is empty', source);
  const found = nearest.record.slice(0, 40).map((cell) => cell.trim().slice(0, 40));
  throw new InputError(
    `needs a header row with the columns ${names.join(', ')}: ${unknownName('column', nearest.missing[0], found)}`,
    source,
  );
}
