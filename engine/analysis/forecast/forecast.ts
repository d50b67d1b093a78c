import { overbookingNotices } from '../../control/overbooking/limits.js';
import { priceOnSale } from '../../control/plan/on-sale.js';
import type { Tools } from '../estimate/learner.js';
import { isOnSale } from '../estimate/on-sale.js';
import type { Progress } from '../estimate/stages.js';
import type { MarketForecast } from './answer.js';
import { type DemandJob, forecastDemand } from './demand.js';

/** One market's work. It is plain data, so that it can go to a thread. */
export type ForecastJob = DemandJob;

/** Forecasts each departure on sale, and says what should be open on it. */
export async function forecastMarket(
  job: ForecastJob,
  tools: Tools,
  progress?: Progress,
): Promise<MarketForecast & { notices: string[] }> {
  const { departures, asOf } = job;
  if (!departures.some(isOnSale)) return { asOf: asOf.label, departures: [], notices: [] };
  const { today, onSale, jumps, notices } = await forecastDemand(job, tools, progress);
  const standings = onSale.map(({ demand: { day, daysLeft }, forecast: { onHand } }) => ({
    day,
    daysLeft,
    onHand,
  }));
  const prices = await priceOnSale(today, standings, tools.backend);
  return {
    asOf: asOf.label,
    departures: onSale.map(({ forecast: { attention, reason, curve, ...bookings } }, index) => ({
      ...bookings,
      ...prices[index],
      attention,
      reason,
      ...(curve && { curve }),
    })),
    ...(jumps && { jumps }),
    notices: [...notices, ...overbookingNotices(today)],
  };
}
