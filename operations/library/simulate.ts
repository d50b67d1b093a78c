import type { Market } from '../../engine/model/market-fields.js';
import { type SimulateAnswer, simulateOperation } from '../simulate/operation.js';
import { call, type GivenOptions, loadMarket } from './call.js';
import { type GivenNetwork, networkDocument } from './network.js';

type AllOptions = GivenOptions<typeof simulateOperation>;

export type SimulateOptions = Omit<AllOptions, 'include'>;

/**
 * Runs one closed loop, and gives its mean revenue and load with its files.
 *
 * @param market A market or a network, or the name of a built-in one.
 * @example
 * const { revenue, history, bookings } = await simulate('domestic', { include: ['bookings'] });
 */
export function simulate(
  market: Market | GivenNetwork,
  options: AllOptions & Required<Pick<AllOptions, 'include'>>,
): Promise<SimulateAnswer>;
/**
 * Runs one closed loop, and gives the text of its history file.
 *
 * @param market A market or a network, or the name of a built-in one.
 * @example
 * const history = await simulate('domestic', { departures: 30, estimator: 'gamma' });
 */
export function simulate(market: Market | GivenNetwork, options?: SimulateOptions): Promise<string>;
export async function simulate(
  market: Market | GivenNetwork,
  options: AllOptions = {},
): Promise<SimulateAnswer | string> {
  const network = networkDocument(market);
  const inputs = { network, market: network ? undefined : loadMarket(market as string | Market) };
  const answer = await call(simulateOperation, inputs, options);
  return options.include ? answer : answer.history;
}
