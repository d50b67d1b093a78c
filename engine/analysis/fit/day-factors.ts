import { calendarFactor } from '../../model/calendar.js';
import { weekdayOf } from '../../model/departure-effects.js';
import { sum } from '../../support/sum.js';
import { type DayTotal, localLevels, withFactors } from './day-totals.js';
import { type CalendarEvent, fitEvents, type NamedDates, namesDay } from './events.js';
import { EVEN, fitWeekdays } from './weekdays.js';

/** What sets the demand of each departure of a history apart from the mean. */
export interface DayFactors {
  weekdayFactors?: number[];
  events: CalendarEvent[];
  /** For each departure, the product of the factors of its weekday, its events and the weeks around it. Their mean is 1. */
  factors: number[];
  /** Each departure's bookings, and those to expect on its weekday and with its events. */
  totals: DayTotal[];
}

function withMeanOfOne(factors: readonly number[]): number[] {
  const mean = sum(factors) / factors.length;
  return factors.map((factor) => factor / mean);
}

/** @param flown How many of the departures have flown. Those on sale show only early bookings, which an event may bring forward. */
export function fitDayFactors(
  plain: readonly DayTotal[],
  named: readonly NamedDates[],
  flown: number,
): DayFactors {
  const isNamed = namesDay(named);
  const weekdayFactors = fitWeekdays(plain.filter(({ day }) => !isNamed(day)));
  const weekly = (day: number): number => (weekdayFactors ?? EVEN)[weekdayOf(day)];
  const calendar = { events: fitEvents(withFactors(plain.slice(0, flown), weekly), named) };
  const known = (day: number): number => weekly(day) * calendarFactor(calendar, day);
  const totals = withFactors(plain, known);
  const factors = localLevels(totals).map((level, index) => level * known(totals[index].day));
  return { weekdayFactors, ...calendar, factors: withMeanOfOne(factors), totals };
}
