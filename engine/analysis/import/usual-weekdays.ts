/* Which days without a booking had a departure, where there is no schedule to say so. */
import { weekdayOf } from '../../model/departure-effects.js';

/** A weekday is judged by this many days on either side. */
const WINDOW = 56;
/** A longer spell without any booking is a break in the service. */
const LONGEST_GAP = 28;
/** A departure that could expect this many rows has none once in a thousand times. */
const SURELY_SOLD = 7;
/** One flight on sale may just have been opened. So many weeks in a row have been taken out of the schedule. */
const WEEKS_WITHDRAWN = 3;

/**
 * The days without a booking on which a market seems to have had a departure, up to `end`. That is a day whose weekday
 * is booked at least half as often as the best one around that time, unless its neighbours are too busy for it to have
 * sold nothing. `rowsOn` has the booked days, earliest first.
 */
export function unsoldDays(rowsOn: ReadonlyMap<number, number>, asOf = Infinity, end = -Infinity): number[] {
  const booked = [...rowsOn.keys()];
  const byWeekday = Array.from({ length: 7 }, (_, weekday) =>
    booked.filter((day) => weekdayOf(day) === weekday),
  );

  function isUsual(day: number): boolean {
    // Far ahead few departures have a booking yet, so the weeks that have flown count too.
    const [from, to] = [Math.min(day, asOf) - WINDOW, day + WINDOW];
    const counts = byWeekday.map((days) => firstAfter(days, to) - firstAfter(days, from));
    return 2 * counts[weekdayOf(day)] >= Math.max(...counts);
  }

  function isBusy(day: number): boolean {
    const near = booked.slice(firstAfter(booked, day - 8), firstAfter(booked, day + 7));
    return near.reduce((sum, each) => sum + rowsOn.get(each)!, 0) >= SURELY_SOLD * Math.max(1, near.length);
  }

  function unbookedWeeks(day: number): number {
    const isEmpty = (each: number): boolean => !rowsOn.has(each) && each <= booked.at(-1)! && isBusy(each);
    let weeks = 1;
    for (const step of [-7, 7])
      for (let each = day + step; weeks < WEEKS_WITHDRAWN && isEmpty(each); each += step) weeks++;
    return weeks;
  }

  const flies = (day: number): boolean =>
    isUsual(day) && !(isBusy(day) && (day <= asOf || unbookedWeeks(day) >= WEEKS_WITHDRAWN));
  return booked.flatMap((day, at) => {
    const gap = (booked[at + 1] ?? (day > asOf ? end + 1 : day)) - day - 1;
    if (gap < 1 || gap > LONGEST_GAP) return [];
    return Array.from({ length: gap }, (_, step) => day + 1 + step).filter(flies);
  });
}

/** The index of the first of the rising `days` that lies after `day`. */
function firstAfter(days: readonly number[], day: number): number {
  let [low, high] = [0, days.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (days[middle] > day) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** How many days of the week the days fall on, not counting one that comes up a fifth as often as the best. */
export function countWeekdays(days: Iterable<number>): number {
  const counts = new Int32Array(7);
  for (const day of days) counts[weekdayOf(day)]++;
  return counts.filter((count) => 5 * count > Math.max(...counts)).length;
}
