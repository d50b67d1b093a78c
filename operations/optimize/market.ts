import { z } from 'zod';
import { type OptimizeAnswer, optimizeMarket } from '../../engine/control/optimize.js';
import { overbookingNotices } from '../../engine/control/overbooking/limits.js';
import { hasVolumes } from '../../engine/control/plan/recorded-offers.js';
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
  /** What the figures do not show: those of a market without volumes hold at its fitted fares alone. */
  caveat?: string;
}

const NO_RESPONSE_TO_FARES =
  'This market does not know how customers respond to fares: it sells as much at any. So the figures hold only at the fares that it was fitted at, and say nothing of a rise or a cut.';

/** `fit` takes the reference fare from among the classes' own. */
const hasOtherFares = ({ classes, referenceFare }: Market): boolean =>
  referenceFare > 1.1 * classes[0].fare || referenceFare < classes.at(-1)!.fare / 1.1;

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
    !hasVolumes(market) &&
      hasOtherFares(market) &&
      'Warning: the fares seem to have been changed since the fit, and this market cannot tell what that does to demand. Its expected revenue is not that of the new fares.',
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
  return {
    ...(!hasVolumes(market) && { caveat: NO_RESPONSE_TO_FARES }),
    ...(hasWeek && { weekday: day === undefined ? 'average' : WEEKDAYS[weekdayOf(day)] }),
    ...plan,
  };
}
