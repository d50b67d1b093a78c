/* A snapshot that was loaded twice, or in part, is off for nearly every departure at once, and the next one is right again. */
import { dayLabel } from '../../files/dates.js';
import { type Bookings, soldOn } from './bookings.js';
import type { Series } from './series.js';

/** A fault may last this many snapshots. */
const LONGEST = 3;
/** A total is off if it lies beyond those on both sides by this factor. */
const OFF = 1.3;
/** A smaller total may well jump so. */
const LEAST_TOTAL = 4;
const LEAST_CURVES = 3;
/** Of the curves that can be judged on a day. Steep ones hide a fault. */
const SHARE_OFF = 0.6;

/** What the totals of one day show. */
interface Day {
  judged: number;
  /** Each total that is off, over what its neighbours suggest. */
  ratios: number[];
}

/** For each place in the series: NaN where it cannot be judged, 1 where it fits, and otherwise its ratio. */
function ratiosOf({ rows, seats: total }: Bookings, { entries, sameCurve }: Series): Float32Array {
  const ratios = new Float32Array(entries.length).fill(NaN);
  const totals = rows.all(total, entries);
  for (let first = 0, end = 0; first < entries.length; first = end) {
    while (end < entries.length && sameCurve(entries[first], entries[end])) end++;
    for (let at = first + 1; at < end - 1; at++) {
      const before = totals[at - 1];
      if (before < LEAST_TOTAL) continue;
      ratios[at] = Number.isNaN(ratios[at]) ? 1 : ratios[at];
      if (totals[at] <= OFF * before && OFF * totals[at] >= before) continue;
      for (let next = at + 1; next <= at + LONGEST && next < end; next++) {
        const [low, high] = [Math.min(before, totals[next]), Math.max(before, totals[next])];
        const run = totals.subarray(at, next);
        if (
          !run.every((each) => each > OFF * high) &&
          !(low >= LEAST_TOTAL && run.every((each) => OFF * each < low))
        )
          continue;
        for (let each = at; each < next; each++) ratios[each] = (2 * totals[each]) / (low + high);
        ratios[(at = next)] = 1;
        break;
      }
    }
  }
  return ratios;
}

/** The faulty days among some curves, each with the usual ratio of its totals to the right ones. */
function faultyDays(days: ReadonlyMap<number, Day>, least: number): [day: number, ratio: number][] {
  return [...days]
    .filter(([, { judged, ratios }]) => ratios.length >= Math.max(least, SHARE_OFF * judged))
    .map(([day, { ratios }]) => [day, ratios.toSorted((a, b) => a - b)[ratios.length >> 1]]);
}

interface Fault {
  day: number;
  ratio: number;
  /** Undefined for all. */
  market?: number;
}

/** The newest snapshot has none after it. It is doubled if every total is even, and nearly all are twice those before. */
function doubledAtEnd(bookings: Bookings, { entries, sameCurve }: Series, lastDay: number): Fault[] {
  const { seats: total } = bookings;
  let [judged, doubled] = [0, 0];
  for (let at = 0; at < entries.length; at++) {
    const entry = entries[at];
    if (soldOn(bookings, entry) !== lastDay) continue;
    if (total(entry) % 2 !== 0) return [];
    if (at === 0 || !sameCurve(entries[at - 1], entry) || total(entries[at - 1]) < LEAST_TOTAL) continue;
    judged++;
    doubled += Number(total(entry) >= 1.8 * total(entries[at - 1]));
  }
  return doubled >= Math.max(8, 0.9 * judged) ? [{ day: lastDay, ratio: 2 }] : [];
}

function findFaults(bookings: Bookings, series: Series): Fault[] {
  const { markets } = bookings;
  const ratios = ratiosOf(bookings, series);
  const suspect = new Set<number>();
  for (let at = 0; at < ratios.length; at++)
    if (ratios[at] !== 1 && !Number.isNaN(ratios[at])) suspect.add(soldOn(bookings, series.entries[at]));
  const scopes = new Map<number | undefined, Map<number, Day>>([[undefined, new Map()]]);
  for (let at = 0; at < ratios.length && suspect.size > 0; at++) {
    const entry = series.entries[at];
    const sold = soldOn(bookings, entry);
    if (Number.isNaN(ratios[at]) || !suspect.has(sold)) continue;
    for (const scope of markets.names.length > 1 ? [undefined, markets.of(entry)] : [undefined]) {
      const days = scopes.get(scope) ?? scopes.set(scope, new Map()).get(scope)!;
      const day = days.get(sold) ?? days.set(sold, { judged: 0, ratios: [] }).get(sold)!;
      day.judged++;
      if (ratios[at] !== 1) day.ratios.push(ratios[at]);
    }
  }
  const faults = [...scopes].flatMap(([market, days]) =>
    faultyDays(days, market === undefined ? LEAST_CURVES : 2 * LEAST_CURVES).map(([day, ratio]) => ({
      day,
      ratio,
      market,
    })),
  );
  const everywhere = new Set(faults.filter(({ market }) => market === undefined).map(({ day }) => day));
  return faults.filter(({ day, market }) => market === undefined || !everywhere.has(day));
}

/** Days that are still to come may be filled with zeros, which would pass for the cancellation of everything. */
function leaveOutZerosToCome(bookings: Bookings, { entries, sameCurve }: Series): number {
  const { rows, seats: total, days } = bookings;
  const lastDay = entries.reduce(
    (last, entry) => (total(entry) > 0 ? Math.max(last, soldOn(bookings, entry)) : last),
    -Infinity,
  );
  const isLater = (entry: number): boolean => soldOn(bookings, entry) > lastDay;
  const drops = entries.filter(
    (entry, at) =>
      at > 0 && isLater(entry) && sameCurve(entries[at - 1], entry) && total(entries[at - 1]) > 0,
  );
  if (drops.length > 1)
    rows.leaveOut(
      `every total after ${dayLabel(lastDay, days.departure.dated)} is 0, so that day is still to come`,
      isLater,
    );
  return lastDay;
}

/**
 * Leaves out the snapshots that are off. The last total of a curve has none to make up for it, so it stays where it can be
 * mended: where all totals of its day are a whole multiple.
 */
export function withoutFaultySnapshots(bookings: Bookings, series: Series): Bookings {
  const { rows, markets, days, seats: total } = bookings;
  const { entries, sameCurve } = series;
  const lastDay = leaveOutZerosToCome(bookings, series);
  const mended = new Map<number, number>();
  const faults = [...findFaults(bookings, series), ...doubledAtEnd(bookings, series, lastDay)];
  for (const { day, ratio, market } of faults.sort((a, b) => a.day - b.day)) {
    const isOff = (entry: number): boolean =>
      soldOn(bookings, entry) === day && (market === undefined || markets.of(entry) === market);
    const factor = Math.round(ratio);
    const isMultiple = factor > 1 && entries.every((entry) => !isOff(entry) || total(entry) % factor === 0);
    if (isMultiple)
      for (const [at, entry] of entries.entries())
        if (isOff(entry) && (at + 1 === entries.length || !sameCurve(entry, entries[at + 1])))
          mended.set(entry, total(entry) / factor);
    const which = `the snapshot of ${dayLabel(day, days.departure.dated)}${market === undefined ? '' : ` for ${markets.names[market]}`}`;
    const share = ratio === 0 ? 'none of' : `about ${Math.round(100 * ratio)}% of`;
    const size = isMultiple ? (factor === 2 ? 'twice' : `${factor} times`) : share;
    rows.leaveOut(`${which} is faulty`, (entry) => isOff(entry) && !mended.has(entry));
    rows.notices.push(
      `Warning: ${which} shows ${size} the bookings of the days around it, on nearly every departure. ` +
        `It is left out${isMultiple ? `, but where it is a departure's last, it is divided by ${factor}` : ''}.`,
    );
  }
  return mended.size === 0 ? bookings : { ...bookings, seats: (entry) => mended.get(entry) ?? total(entry) };
}
