import type { MarketForecast } from '../../engine/analysis/forecast/answer.js';
import type { Market } from '../../engine/model/market-fields.js';
import type { NetworkInput } from '../../experiments/networks.js';
import { forecastOperation } from '../forecast/operation.js';
import type { ForecastFiles, ManyForecasts } from '../forecast/answer.js';
import {
  call,
  type FileContents,
  givenFile,
  givenMarkets,
  type GivenOptions,
  takeFile,
  takeOption,
} from './call.js';
import { type GivenNetwork, networkDocument } from './network.js';

export type ForecastOptions = GivenOptions<typeof forecastOperation> & {
  /** A table of `from`, `to`, perhaps `market`, and any of `demand_factor`, `capacity` and `lowest_class`. */
  overrides?: FileContents;
  /** The legs that the markets share. A trip needs only its market's `name` and its `legs`. */
  network?: GivenNetwork | { legs: NetworkInput['legs']; markets: { name: string; legs: string[] }[] };
};

/**
 * Forecasts each market of a history that has a market column.
 *
 * @param markets Matched with those of the history by their `name`. A network gives its own markets.
 * @example
 * const { markets } = await forecast(history, [fraJfk, fraLhr]);
 */
export function forecast(
  history: FileContents,
  markets: readonly (string | Market)[] | NetworkInput,
  options?: ForecastOptions,
): Promise<ManyForecasts>;
/**
 * Forecasts each departure on sale: the bookings that will turn up, with a 95% interval, today's bid price, the
 * lowest open class and the booking limits of the coming days.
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
  market: string | Market | readonly (string | Market)[] | NetworkInput,
  options: ForecastOptions = {},
): Promise<(MarketForecast & ForecastFiles) | ManyForecasts> {
  const [overrides, others] = takeFile(options, 'overrides');
  const [legs, rest] = takeOption(others, 'network');
  const whole = networkDocument(market);
  const inputs = {
    history: givenFile(history, 'history'),
    market: whole ? undefined : givenMarkets(market as Exclude<typeof market, NetworkInput>),
    network: legs === undefined ? whole : (networkDocument(legs) ?? { value: legs, source: 'network' }),
    overrides,
  };
  return call(forecastOperation, inputs, rest);
}
