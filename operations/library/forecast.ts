import type { MarketForecast } from '../../engine/analysis/forecast/answer.js';
import type { Market } from '../../engine/model/market-fields.js';
import { forecastOperation } from '../forecast/operation.js';
import type { ForecastFiles, ManyForecasts } from '../forecast/answer.js';
import { call, type FileContents, givenFile, givenMarkets, type GivenOptions } from './call.js';

export type ForecastOptions = GivenOptions<typeof forecastOperation>;

/**
 * Forecasts each market of a history that has a market column.
 *
 * @param markets Matched with those of the history by their `name`.
 * @example
 * const { markets } = await forecast(history, [fraJfk, fraLhr]);
 */
export function forecast(
  history: FileContents,
  markets: readonly (string | Market)[],
  options?: ForecastOptions,
): Promise<ManyForecasts>;
/**
 * Forecasts each departure on sale: the bookings that will turn up, with a 95% interval, today's bid price and the
 * lowest open class.
 *
 * @param history The contents of a history file that was imported with `asOf`.
 * @param market A market, or the name of a built-in one.
 * @example
 * const { departures } = await forecast(history, (await fit(history, { capacity: 120 })).market);
 * const toLookAt = departures.filter(({ attention }) => attention >= 1);
 */
export function forecast(
  history: FileContents,
  market: string | Market,
  options?: ForecastOptions,
): Promise<MarketForecast & ForecastFiles>;
export async function forecast(
  history: FileContents,
  market: string | Market | readonly (string | Market)[],
  options: ForecastOptions = {},
): Promise<(MarketForecast & ForecastFiles) | ManyForecasts> {
  return call(
    forecastOperation,
    { history: givenFile(history, 'history'), market: givenMarkets(market) },
    options,
  );
}
