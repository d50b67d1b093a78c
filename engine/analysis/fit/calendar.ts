import type { Departure } from '../../files/history/history.js';
import { YEAR_DAYS } from '../../model/calendar.js';
import type { Calendar } from '../../model/market-fields.js';
import { isDate } from '../estimate/notices.js';
import type { DayFactors } from './day-factors.js';
import { type NamedDates, namesDay } from './events.js';
import { fitSeasons } from './seasons.js';

/** Seasons and the trend are read from the latest so many years. */
const MOST_YEARS = 6;

/** A departure as a market names it. */
const nameOf = ({ label, day }: Departure): string | number => (isDate(label) ? label : day + 1);

/** The calendar that a history supports, if any. `flown` are its first departures. */
export function fitCalendar(
  { totals, events }: DayFactors,
  flown: readonly Departure[],
): Calendar | undefined {
  const first = flown.findIndex(({ day }) => day > flown.at(-1)!.day - MOST_YEARS * YEAR_DAYS);
  const { yearly, trend } = fitSeasons(totals.slice(first, flown.length));
  if (!yearly && !trend && events.length === 0) return undefined;
  const span = (): { from: string | number; until: string | number } => ({
    from: nameOf(flown[first]),
    until: nameOf(flown.at(-1)!),
  });
  return {
    ...(yearly && { yearly, fittedUntil: span().until }),
    ...(trend && { trend: { ...trend, ...span() } }),
    ...(events.length > 0 && { events }),
  };
}

export function* calendarCaveats(
  calendar: Calendar | undefined,
  named: readonly NamedDates[],
  flown: readonly Departure[],
): Generator<string> {
  const unseen = named.filter((event) => {
    const names = namesDay([event]);
    return !flown.some(({ day }) => names(day));
  });
  if (unseen.length > 0) {
    const names = unseen.slice(0, 5).map(({ name }) => `"${name}"`);
    const more = unseen.length > names.length ? ` and ${unseen.length - names.length} more` : '';
    yield `No departure has flown on a date of ${names.join(', ')}${more}, so those dates count as ordinary ones. Add their dates of earlier years, or write a factor into the market.`;
  }
  if (!calendar?.yearly && flown.length > 0 && flown.at(-1)!.day - flown[0].day > YEAR_DAYS)
    yield 'The history does not show that the seasons repeat, so the market has no yearly pattern. A forecast still weighs what the same weeks sold last year.';
}
