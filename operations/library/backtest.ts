import type { Market } from '../../engine/model/market-fields.js';
import { InputError } from '../../engine/support/input-error.js';
import { backtestOperation } from '../backtest/operation.js';
import type { BacktestAnswer, ManyBacktests } from '../backtest/answer.js';
import { call, type FileContents, givenFile, givenMarkets, type GivenOptions } from './call.js';
import type { EventsOption } from './fit.js';

type Markets = string | Market | readonly (string | Market)[];
type Checked = GivenOptions<typeof backtestOperation>;

export type BacktestOptions = Omit<Checked, 'estimator'> &
  EventsOption & {
    /** One, or a list. Default: all. */
    estimator?: Checked['estimator'] | NonNullable<Checked['estimator']>[number];
    /** Is used throughout. Without it, markets are calibrated on the past. */
    market?: Markets;
  };

/** For a history of many markets, `markets` has the scores of each, and `skipped` names those that have none. */
type Answer = BacktestAnswer & Partial<ManyBacktests>;

/**
 * Scores the forecasts that could have been made of a history, beside the usual baselines.
 *
 * @param history The contents of a history file.
 * @example
 * const { horizons } = await backtest(await readFile('history.csv'), { estimator: 'blend', horizons: [7, 30] });
 */
export function backtest(history: FileContents, options?: BacktestOptions): Promise<Answer>;
/**
 * Scores the forecasts under a given market. That is fair only if it was not fitted on the scored departures.
 *
 * @example
 * const { results } = await backtest(history, 'domestic', { train: 20 });
 */
export function backtest(
  history: FileContents,
  market: Markets | undefined,
  options?: BacktestOptions,
): Promise<Answer>;
export async function backtest(
  history: FileContents,
  second?: Markets | BacktestOptions,
  third?: BacktestOptions,
): Promise<Answer> {
  const isMarket =
    third !== undefined ||
    typeof second === 'string' ||
    Array.isArray(second) ||
    'sliceEdges' in Object(second);
  const given = (isMarket ? third : second) ?? {};
  if (typeof given !== 'object') throw new InputError([{ field: 'options', message: 'must be an object' }]);
  const {
    market = isMarket ? (second as Markets) : undefined,
    estimator,
    events,
    ...options
  } = given as BacktestOptions;
  const inputs = {
    events: events === undefined ? undefined : givenFile(events, 'events'),
    history: givenFile(history, 'history'),
    market: market === undefined ? undefined : givenMarkets(market),
  };
  const answer = await call(backtestOperation, inputs, {
    ...options,
    estimator: estimator === undefined ? undefined : [estimator].flat(),
  });
  return answer as Answer;
}
