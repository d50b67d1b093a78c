import type { Market } from '../engine/model/market-fields.js';
import type { Network } from '../engine/model/network.js';
import { resolveMarket } from './markets.js';
import { networkFile, resolveNetwork } from './networks.js';
import type { Study } from './study-fields.js';

type Entries = Pick<Study, 'markets' | 'networks' | 'capacity'>;

/** What a study's estimators meet: a market on a flight of its own, or a network. Results call its name the `market`. */
export interface Subject {
  readonly name: string;
  /** In a network, its first. */
  readonly market: Market;
  readonly network?: Network;
}

export const marketsOf = ({ market, network }: Subject): Market[] =>
  network?.markets.map((each) => each.market) ?? [market];

export function subjectsOf({ markets, networks = [], capacity }: Entries): Subject[] {
  return [
    ...markets
      .map(resolveMarket)
      .map((market) => ({ name: market.name, market: capacity ? { ...market, capacity } : market })),
    ...networks
      .map(resolveNetwork)
      .map((network) => ({ name: network.name, market: network.markets[0].market, network })),
  ];
}

/** Every market of a study, also those of its networks, as the study gives it: a built-in name or an object. */
export const marketEntries = ({ markets, networks = [] }: Entries): (string | Market)[] => [
  ...markets,
  ...networks.flatMap((network) => networkFile(network).markets.map(({ market }) => market)),
];
