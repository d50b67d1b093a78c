import { YEAR_DAYS } from '../../model/calendar.js';
import type { Market } from '../../model/market-fields.js';
import { dayOfDeparture } from '../../model/special-dates.js';

/**
 * A yearly pattern that was fitted to a history knows that history's outcomes, so past forecasts made with it would
 * seem better than they could have been. A forecast therefore reads the seasons from the past years themselves, as it
 * goes. This is the market without such a pattern. One that was written by hand, or fitted to earlier years, stays.
 *
 * @param firstDay Of the history.
 */
export function withoutHindsight(market: Market, firstDay: number): Market {
  const { fittedUntil } = market.calendar ?? {};
  if (fittedUntil === undefined || dayOfDeparture(fittedUntil) - firstDay < YEAR_DAYS) return market;
  return { ...market, calendar: { ...market.calendar, yearly: undefined } };
}
