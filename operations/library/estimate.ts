import type { Market } from '../../engine/model/market-fields.js';
import type { NetworkInput } from '../../experiments/networks.js';
import { estimateOperation } from '../estimate/operation.js';
import type { EstimateFiles, ManyEstimates, MarketEstimate } from '../estimate/answer.js';
import { call, type FileContents, givenFile, givenMarkets, type GivenOptions, takeFile } from './call.js';
import { networkDocument } from './network.js';

export type EstimateOptions = GivenOptions<typeof estimateOperation> & {
  /** A state that `include: ['state']` gave, to go on from. */
  resume?: FileContents;
};

/**
 * Estimates each market of a history that has a market column.
 *
 * @param markets Matched with those of the history by their `name`. A network gives its own markets.
 * @example
 * const { markets } = await estimate(history, [fraJfk, fraLhr], { estimator: 'gamma', pool: 0.1 });
 */
export function estimate(
  history: FileContents,
  markets: readonly (string | Market)[] | NetworkInput | 'connection' | 'hub',
  options?: EstimateOptions,
): Promise<ManyEstimates>;
/**
 * Estimates demand after the last departure of a history, with its standard deviations.
 *
 * @param history The contents of a history file.
 * @param market A market, or the name of a built-in one.
 * @example
 * const { estimate: demand, sd } = await estimate(await readFile('history.csv'), 'domestic', { estimator: 'gamma' });
 */
export function estimate(
  history: FileContents,
  market: string | Market,
  options?: EstimateOptions,
): Promise<MarketEstimate & EstimateFiles>;
export async function estimate(
  history: FileContents,
  market: string | Market | readonly (string | Market)[] | NetworkInput,
  options: EstimateOptions = {},
): Promise<(MarketEstimate & EstimateFiles) | ManyEstimates> {
  const [resume, rest] = takeFile(options, 'resume');
  const network = networkDocument(market);
  const markets = network ? undefined : givenMarkets(market as Exclude<typeof market, NetworkInput>);
  const inputs = { history: givenFile(history, 'history'), market: markets, network, resume };
  return call(estimateOperation, inputs, rest);
}
