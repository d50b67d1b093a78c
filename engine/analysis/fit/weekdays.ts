import { weekdayOf } from '../../model/departure-effects.js';
import { sum } from '../../support/sum.js';
import { type DayTotal, localLevels, NEIGHBOURS, withFactors } from './day-totals.js';
import { square } from './squares.js';

/** The F ratio that chance passes about once in fifty histories. */
const LEAST_EVIDENCE = 2.6;
const LEAST_FACTOR = 0.05;
const ROUNDS = 4;
export const EVEN = Array<number>(7).fill(1);

function sumByWeekday(totals: readonly DayTotal[], of: 'booked' | 'expected'): number[] {
  const sums = EVEN.map(() => 0);
  for (const total of totals) sums[weekdayOf(total.day)] += total[of];
  return sums;
}

/** Factors of mean 1, shrunk by as much of their spread as chance could explain. Undefined where that is all of it. */
export function fitWeekdays(recorded: readonly DayTotal[]): number[] | undefined {
  const days = recorded.filter(({ expected }) => expected > 0);
  const weekdays = new Set(days.map(({ day }) => weekdayOf(day))).size;
  if (weekdays < 2 || days.length < 2 * weekdays) return undefined;

  const bookings = sumByWeekday(days, 'booked');
  let factors = EVEN;
  const factorOf = (day: number): number => factors[weekdayOf(day)];
  let local = days;
  let exposures = factors;
  for (let round = 0; round < ROUNDS; round++) {
    local = localLevels(withFactors(days, factorOf)).map((level, index) => {
      const { day, booked, expected } = days[index];
      return { day, booked, expected: level * expected };
    });
    exposures = sumByWeekday(local, 'expected');
    factors = bookings.map((booked, weekday) => (booked + 0.5) / (exposures[weekday] + 0.5));
  }
  const fitted = withFactors(local, factorOf);
  const squares = sum(fitted.map(({ booked, expected }) => square(booked - expected)));
  const freedom = 1 - 1 / (2 * NEIGHBOURS + 1) - weekdays / days.length;
  const noise = Math.max(1, squares / (freedom * sum(fitted.map(({ expected }) => expected))));
  const spread =
    sum(factors.map((factor, weekday) => exposures[weekday] * square(factor - 1))) / (weekdays - 1);
  if (spread <= LEAST_EVIDENCE * noise) return undefined;
  const shrunk = factors.map((factor) =>
    Math.max(LEAST_FACTOR, 1 + (factor - 1) * (1 - (LEAST_EVIDENCE * noise) / spread)),
  );
  const mean = sum(days.map(({ day }) => shrunk[weekdayOf(day)])) / days.length;
  return shrunk.map((factor) => factor / mean);
}
