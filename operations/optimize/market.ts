import { z } from 'zod';
import { type OptimizeAnswer, optimizeMarket } from '../../engine/control/optimize.js';
import { overbookingNotices } from '../../engine/control/overbooking/limits.js';
import { weekdayOf } from '../../engine/model/departure-effects.js';
import type { Market } from '../../engine/model/market-fields.js';
import { dayOfDeparture, specialDays } from '../../engine/model/special-dates.js';
import { optionName } from '../../engine/support/option-name.js';
import type { Context } from '../support/context.js';
import { checkCost } from '../support/cost.js';
import { givenDeparture, readDeparture } from '../support/departure-option.js';
import type { OptionsOf } from '../support/operation.js';
import { option } from '../support/options.js';
import { planCost } from './cost.js';

const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];

export const MARKET_OPTIONS = {
  date: option(givenDeparture.optional(), "the departure's date or number (default: an average day)", {
    value: 'date',
  }),
  bare: option(z.boolean().default(false), 'plan on the bare estimate, as if it were certain'),
};

export interface MarketPlan extends OptimizeAnswer {
  /** In a market with weekdays: the one that the plan is for, or `average`. */
  weekday?: string;
}

function noticesOf(market: Market, day: number | undefined, hasWeek: boolean): string[] {
  return [
    day !== undefined &&
      !hasWeek &&
      !market.calendar &&
      `The market has no weekday factors and no calendar, so ${optionName('date')} changes nothing.`,
    day !== undefined &&
      specialDays(market).has(day) &&
      'Warning: the market names this date as special. It knows ordinary departures alone, and this is the plan of one.',
    // Only `fit` writes `systematicSd`.
    market.systematicSd &&
      !market.recorded &&
      'Warning: this market is fitted and records no offers, so the plan takes its elasticities as certain, which can cost much. For the safe plan, optimize the market that estimate writes.',
    ...overbookingNotices(market),
  ].filter((notice) => typeof notice === 'string');
}

export async function planMarket(
  market: Market,
  { date, bare }: OptionsOf<typeof MARKET_OPTIONS>,
  context: Context,
): Promise<MarketPlan> {
  const day = date === undefined ? undefined : dayOfDeparture(readDeparture(date, 'date'));
  const hasWeek = (market.weekdayFactors ?? market.weekdayShape) !== undefined;
  checkCost(planCost(market, bare), context.budget, 'optimize', 'market');
  for (const notice of noticesOf(market, day, hasWeek)) context.notify(notice);
  const plan = await optimizeMarket(market, context.backend, { day, bare, progress: context.progress });
  return hasWeek ? { weekday: day === undefined ? 'average' : WEEKDAYS[weekdayOf(day)], ...plan } : plan;
}
