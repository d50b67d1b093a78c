import { isEveryYear, monthAndDay } from '../../model/calendar.js';
import type { Calendar } from '../../model/market-fields.js';
import { dayOfDeparture } from '../../model/special-dates.js';
import { sum } from '../../support/sum.js';
import { type DayTotal, NEIGHBOURS } from './day-totals.js';
import { deviationsOf } from './unusual-dates.js';

export type CalendarEvent = NonNullable<Calendar['events']>[number];
export type NamedDates = Omit<CalendarEvent, 'factor'>;

/** A factor is drawn towards 1 by this many bookings. */
const PRIOR_BOOKINGS = 3;
const FACTOR_RANGE = [0.01, 100];
/** Events that share a date are fitted in turn, so many times. */
const ROUNDS = 4;

/**
 * In standard deviations from the departures around it. A date of the year is a peak if its years reach `together` between
 * them, which chance does about once in fifty histories. Its neighbours join it from `beside`. No year counts for more
 * than `most`, so that one group does not make a peak.
 */
const PEAK = { together: 4, beside: 2, most: 3.5 };

/** A test of whether any of the events names a day. */
export function namesDay(events: readonly NamedDates[]): (day: number) => boolean {
  const dates = events.flatMap((event) => event.dates);
  const yearly = new Set(dates.filter(isEveryYear));
  const days = new Set(dates.filter((date) => !isEveryYear(date)).map(dayOfDeparture));
  return (day) => days.has(day) || (yearly.size > 0 && yearly.has(monthAndDay(day)));
}

/** Each event's bookings over those of the ordinary departures around its dates. One that has not flown has the factor 1. */
export function fitEvents(flown: readonly DayTotal[], events: readonly NamedDates[]): CalendarEvent[] {
  if (events.length === 0) return [];
  const isNamed = namesDay(events);
  const ordinary = flown.filter(({ day }) => !isNamed(day));
  const named: DayTotal[] = [];
  for (const [index, { day, booked, expected }] of flown.entries()) {
    if (!isNamed(day)) continue;
    const place = index - named.length;
    const near = ordinary.slice(Math.max(0, place - NEIGHBOURS), place + NEIGHBOURS);
    const level =
      (sum(near.map((each) => each.booked)) + 0.5) / (sum(near.map((each) => each.expected)) + 0.5);
    named.push({ day, booked, expected: level * expected });
  }
  const members = events.map((event) => {
    const names = namesDay([event]);
    return named.filter(({ day }) => names(day));
  });
  const factors = events.map(() => 1);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, own] of members.entries()) {
      const booked = sum(own.map((each) => each.booked));
      const without = sum(own.map((each) => each.expected)) / factors[at];
      const found = (booked + PRIOR_BOOKINGS) / (without + PRIOR_BOOKINGS);
      const factor = Math.min(FACTOR_RANGE[1], Math.max(FACTOR_RANGE[0], found));
      for (const each of own) each.expected *= factor / factors[at];
      factors[at] = factor;
    }
  }
  return events.map(({ name, dates }, at) => ({ name, factor: factors[at], dates }));
}

/** Runs of dates that stood out from those around them in the same direction, in at least two years. */
export function findPeaks(flown: readonly DayTotal[]): NamedDates[] {
  const byDate = new Map<string, number[]>();
  for (const { index, deviation } of deviationsOf(flown)) {
    const date = monthAndDay(flown[index].day);
    byDate.set(date, [...(byDate.get(date) ?? []), Math.max(-PEAK.most, Math.min(PEAK.most, deviation))]);
  }
  const runs: { dates: string[]; sign: number; height: number }[] = [];
  const newYear = dayOfDeparture('2024-01-01');
  for (let day = newYear, before = 0; day < newYear + 366; day++) {
    const date = monthAndDay(day);
    const years = byDate.get(date) ?? [];
    const together = years.length < 2 ? 0 : sum(years) / Math.sqrt(years.length);
    const agree = years.filter((deviation) => deviation * together > 0).length >= 2;
    const sign = agree && Math.abs(together) >= PEAK.beside ? Math.sign(together) : 0;
    if (sign !== 0 && sign !== before) runs.push({ dates: [], sign, height: 0 });
    before = sign;
    if (sign === 0) continue;
    const run = runs.at(-1)!;
    run.dates.push(date);
    run.height = Math.max(run.height, Math.abs(together));
  }
  return runs
    .filter(({ height }) => height >= PEAK.together)
    .map(({ dates }) => ({ name: [...new Set([dates[0], dates.at(-1)])].join(' to '), dates }));
}
