import type { Market } from '../../engine/model/market-fields.js';
import type { NetworkAnswer } from '../network/optimize.js';
import { optimizeOperation } from '../optimize/operation.js';
import type { MarketPlan } from '../optimize/market.js';
import { call, type GivenOptions, loadMarket } from './call.js';
import { type GivenNetwork, networkDocument } from './network.js';

export type OptimizeOptions = GivenOptions<typeof optimizeOperation>;

/** A text may name a market or a network. With one of a network's own options it is known to be a network. */
type ForNetwork = OptimizeOptions & ({ control: string } | { simulate: number });

/**
 * Bid prices for each leg of a network, with an upper bound on its revenue.
 *
 * @param network A network, the name of a built-in one, or the contents of a network's file.
 * @example
 * const { legs, upperBound, revenue } = await optimize('hub', { simulate: 1000 });
 */
export function optimize(network: GivenNetwork, options: ForNetwork): Promise<NetworkAnswer>;
export function optimize(
  network: Exclude<GivenNetwork, string>,
  options?: OptimizeOptions,
): Promise<NetworkAnswer>;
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
  given: GivenNetwork | Market,
  options: OptimizeOptions | number = {},
): Promise<MarketPlan | NetworkAnswer> {
  const network = networkDocument(given);
  const market = network ? undefined : loadMarket(given as string | Market);
  // `map` passes an index in the place of the options.
  return call(optimizeOperation, { market, network }, typeof options === 'number' ? {} : options);
}
