/* Exports that overlap and were pasted together show, even without ids, as a run of rows that repeats an earlier run. */
import type { Bookings } from './bookings.js';
import type { Suspicion } from './suspicion.js';

/** So many different rows do not come again in the same order by chance. */
const LEAST_DIFFERENT = 20;
/** Runs are sought from this many places, so a short one in a long file may be missed. */
const PLACES = 2000;
const WINDOW = 4;
const MOST_TRIES = 2000;

/** A hash of what each row in use says. */
function hashesOf({ rows: { entries }, day, lead, seats, price, markets }: Bookings): Int32Array {
  const mix = (hash: number, value: number): number => Math.imul(hash ^ (hash >>> 15) ^ value, 0x2c1b3c6d);
  const hashes = new Int32Array(entries.length);
  for (let at = 0; at < entries.length; at++) {
    const entry = entries[at];
    hashes[at] = mix(
      mix(mix(mix(mix(1, day(entry)), lead(entry)), 100 * price(entry)), seats(entry)),
      markets.of(entry),
    );
  }
  return hashes;
}

/** The first run that repeats an earlier one without overlapping it, as a list that merely takes turns would. */
function findRun(hashes: Int32Array): { first: number; length: number; offset: number } | undefined {
  const every = Math.ceil(hashes.length / PLACES);
  const places = new Map<number, number>();
  for (let at = 0, tries = 0; at + WINDOW <= hashes.length && tries < MOST_TRIES; at++) {
    let key = 0;
    for (let step = 0; step < WINDOW; step++) key = (Math.imul(key, 31) + hashes[at + step]) >> 1;
    const earlier = places.get(key);
    if (earlier === undefined) {
      if (at % every === 0) places.set(key, at);
      continue;
    }
    tries++;
    const offset = at - earlier;
    let [first, end] = [at, at];
    while (first > offset && hashes[first - 1] === hashes[first - 1 - offset]) first--;
    while (end < hashes.length && hashes[end] === hashes[end - offset]) end++;
    if (end - first <= offset && new Set(hashes.subarray(first, end)).size >= LEAST_DIFFERENT)
      return { first, length: end - first, offset };
    at = Math.max(at, end - 1);
  }
  return undefined;
}

export function* suspectRepeatedRuns(bookings: Bookings): Generator<Suspicion> {
  const { rows, columns, options } = bookings;
  if (options.cumulative !== undefined || columns.ids(rows.table)) return;
  const run = findRun(hashesOf(bookings));
  if (!run) return;
  const range = (first: number): string =>
    [first, first + run.length - 1].map((at) => rows.table.row(rows.entries[at])).join(' to ');
  yield {
    notice:
      `Warning: rows ${range(run.first)} repeat rows ${range(run.first - run.offset)}, one by one, and count a second time. ` +
      'If two exports overlap there, delete them from the file.',
  };
}
