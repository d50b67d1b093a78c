import type { CompetitionInput } from '../../engine/model/competition/fields.js';
import type { Market } from '../../engine/model/market-fields.js';
import { competitionDocument } from '../simulate/competition.js';
import { type AirlineAnswer, type SimulateAnswer, simulateOperation } from '../simulate/operation.js';
import { call, type GivenOptions, loadMarket } from './call.js';
import { type GivenNetwork, networkDocument } from './network.js';

type AllOptions = GivenOptions<typeof simulateOperation>;

export type SimulateOptions = Omit<AllOptions, 'include'>;

/**
 * Runs one closed loop of a competition, and gives one airline's mean revenue and load with its files.
 *
 * @example
 * const { revenue, rivalRevenue } = await simulate('three-markets', { rivals: 'leg-emsr-em', include: [] });
 */
export function simulate(
  competition: CompetitionInput | `three-markets${string}`,
  options: AllOptions & Required<Pick<AllOptions, 'include'>>,
): Promise<AirlineAnswer>;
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
 * @param market A market, a network or a competition, or the name of a built-in one.
 * @example
 * const history = await simulate('domestic', { departures: 30, estimator: 'gamma' });
 */
export function simulate(
  market: Market | GivenNetwork | CompetitionInput,
  options?: SimulateOptions,
): Promise<string>;
export async function simulate(
  market: Market | GivenNetwork | CompetitionInput,
  options: AllOptions = {},
): Promise<AirlineAnswer | string> {
  const document = networkDocument(market);
  const competition = await competitionDocument(
    market,
    document && 'contents' in document ? document.contents : undefined,
  );
  const network = competition ? undefined : document;
  const inputs = {
    competition,
    network,
    market: competition || network ? undefined : loadMarket(market as string | Market),
  };
  const answer = await call(simulateOperation, inputs, options);
  return options.include ? answer : answer.history;
}
