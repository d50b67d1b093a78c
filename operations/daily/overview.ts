import { sum } from '../../engine/support/sum.js';
import type { DailyMarket } from './answer.js';

/** The overview's figures are of the departures within so many days. */
export const OVERVIEW_DAYS = 28;

const percent = (part: number, whole: number): string =>
  whole > 0 ? `${Math.round((100 * part) / whole)}%` : '';

export const OVERVIEW_HEADER = ['market', 'on sale', 'booked', 'forecast', 'mean bid price', 'need a look'];
export const OVERVIEW_KEY = `The bookings on hand and the forecast, as shares of the seats, and the bid price are those of the next ${OVERVIEW_DAYS} days.`;

/** A market's figures under `OVERVIEW_HEADER`, after its name. */
export function overviewOf({ departures }: DailyMarket): string[] {
  const near = departures.filter(({ daysLeft }) => daysLeft <= OVERVIEW_DAYS);
  const seats = sum(near.map(({ capacity }) => capacity));
  return [
    String(departures.length),
    percent(sum(near.map(({ onHand }) => onHand)), seats),
    percent(sum(near.map(({ final }) => final.mean)), seats),
    near.length > 0 ? (sum(near.map(({ bidPrice }) => bidPrice)) / near.length).toFixed(0) : '',
    String(departures.filter(({ attention }) => attention >= 1).length),
  ];
}
