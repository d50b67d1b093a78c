import type { BoundAnswer } from '../../engine/analysis/bound.js';
import type { Market } from '../../engine/model/market-fields.js';
import { boundOperation } from '../bound.js';
import { call, type FileContents, givenFile, type GivenOptions, loadMarket, takeOption } from './call.js';

/**
 * The posterior Cramér-Rao bound: the least error that any estimator can have after the offers of a history.
 *
 * @param history The contents of a history file.
 * @param market A market, or the name of a built-in one.
 * @example
 * const { trace, sd } = await bound(await readFile('history.csv'), 'domestic');
 */
export async function bound(
  history: FileContents,
  market: string | Market,
  options: GivenOptions<typeof boundOperation> = {},
): Promise<BoundAnswer> {
  // A caller may share one object of options with `estimate`. The bound is that of every estimator.
  const [, rest] = takeOption(options, 'estimator');
  return call(boundOperation, { history: givenFile(history, 'history'), market: loadMarket(market) }, rest);
}
