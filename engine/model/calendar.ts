/*
 * A market's calendar multiplies the demand of a departure on day d by
 *
 *   yearly(d) · trend(d) · the factor of each event that names d.
 *
 * Days count from a Monday, 5 January 1970, which is also departure number 1.
 */
import { exp, log } from '../../kernels/portable-math.js';
import type { Calendar } from './market-fields.js';
import { dayOfDeparture } from './special-dates.js';

export const YEAR_DAYS = 365.25;
const DAYS_AFTER_NEW_YEAR = 4;
const DAY_MILLISECONDS = 86_400_000;
/** The calendar repeats after these, and the number of a departure may lie beyond any date. */
const DAYS_IN_400_YEARS = 146_097;

/** The share of its year that has passed on a day, from 0 on 1 January. */
export function timeOfYear(day: number): number {
  const years = (day + DAYS_AFTER_NEW_YEAR) / YEAR_DAYS;
  return years - Math.floor(years);
}

/** Such as "12-24". */
export const monthAndDay = (day: number): string =>
  new Date(((day % DAYS_IN_400_YEARS) + DAYS_AFTER_NEW_YEAR) * DAY_MILLISECONDS).toISOString().slice(5, 10);

export const isEveryYear = (date: string | number): date is string =>
  typeof date === 'string' && date.length === 5;

export function yearlyFactor(yearly: Calendar['yearly'], day: number): number {
  if (!yearly) return 1;
  const place = timeOfYear(day) * yearly.length;
  const before = Math.floor(place);
  return yearly[before] + (place - before) * (yearly[(before + 1) % yearly.length] - yearly[before]);
}

/** 1 at `until`. Before `from` it stands still, and after `until` its pace falls by a factor of e in `fadeDays`. */
function trendOf(trend: Calendar['trend']): (day: number) => number {
  if (!trend) return () => 1;
  const { perYear, fadeDays } = trend;
  const [from, until] = [trend.from, trend.until].map(dayOfDeparture);
  return (day) => {
    const days = day > until ? fadeDays * (1 - exp((until - day) / fadeDays)) : Math.max(from, day) - until;
    return exp((log(perYear) * days) / YEAR_DAYS);
  };
}

function eventsOf(events: Calendar['events'] = []): (day: number) => number {
  const factors = new Map<string | number, number>();
  for (const { dates, factor } of events)
    for (const key of new Set(dates.map((date) => (isEveryYear(date) ? date : dayOfDeparture(date)))))
      factors.set(key, factor * (factors.get(key) ?? 1));
  const recurs = events.some(({ dates }) => dates.some(isEveryYear));
  return (day) => (factors.get(day) ?? 1) * ((recurs && factors.get(monthAndDay(day))) || 1);
}

/** A day's factor is asked for cell by cell, so each is worked out once. */
const compiled = new WeakMap<Calendar, (day: number) => number>();

function compile(calendar: Calendar): (day: number) => number {
  const [trend, events] = [trendOf(calendar.trend), eventsOf(calendar.events)];
  const known = new Map<number, number>();
  return (day) => {
    if (!known.has(day)) known.set(day, yearlyFactor(calendar.yearly, day) * trend(day) * events(day));
    return known.get(day)!;
  };
}

export function calendarFactor(calendar: Calendar | undefined, day: number): number {
  if (!calendar) return 1;
  if (!compiled.has(calendar)) compiled.set(calendar, compile(calendar));
  return compiled.get(calendar)!(day);
}

/**
 * The day of a simulation's first departure. Where the calendar names dates, that is the first Monday of the earliest
 * year that it names, so that the simulation meets them. Otherwise it is departure number 1.
 */
export function firstSimulatedDay(calendar: Calendar = {}): number {
  const { trend, events = [] } = calendar;
  const [earliest] = [trend?.from, ...events.flatMap(({ dates }) => dates)]
    .filter((date) => typeof date === 'string' && !isEveryYear(date))
    .sort();
  return earliest ? 7 * Math.ceil(dayOfDeparture(`${String(earliest).slice(0, 4)}-01-01`) / 7) : 0;
}
