import type { MarketPlan } from '../optimize/market.js';
import type { Market } from '../../engine/model/market-fields.js';
import { optimizeOperation } from '../optimize.js';
import { call, type GivenOptions, loadMarket } from './call.js';

export type OptimizeOptions = GivenOptions<typeof optimizeOperation>;

/**
 * Bid prices for one departure. For a market that `estimate` wrote this is the safe plan, with `advice` on what it
 * changes and gains.
 *
 * @param market A market, or the name of a built-in one.
 * @example
 * const { bidPrices, expectedRevenue } = await optimize('domestic', { date: '2026-03-06' });
 */
export function optimize(market: string | Market, options?: OptimizeOptions): Promise<MarketPlan>;
/** Bid prices for an average departure. This form also fits `markets.map(optimize)`. */
export function optimize(market: string | Market): Promise<MarketPlan>;
export async function optimize(
  market: string | Market,
  options: OptimizeOptions | number = {},
): Promise<MarketPlan> {
  // `map` passes an index in the place of the options.
  return call(optimizeOperation, { market: loadMarket(market) }, typeof options === 'number' ? {} : options);
}
