import type { Competition } from '../engine/model/competition/competition.js';
import type { Market } from '../engine/model/market-fields.js';
import type { Network } from '../engine/model/network.js';
import { resolveCompetition } from './competition/competitions.js';
import { resolveMarket } from './markets.js';
import { networkFile, resolveNetwork } from './networks.js';
import type { Study } from './study-fields.js';

type Entries = Pick<Study, 'markets' | 'networks' | 'competitions' | 'capacity'>;

/** What a study's estimators meet: a market on a flight of its own, a network or a competition. Results call its name the `market`. */
export interface Subject {
  readonly name: string;
  /** In a network, its first. In a competition, its first path, without demand. */
  readonly market: Market;
  readonly network?: Network;
  readonly competition?: Competition;
}

/** The field that holds a study's subjects. */
export const subjectField = ({ networks, competitions }: Entries) =>
  competitions ? 'competitions' : networks ? 'networks' : 'markets';

export const marketsOf = ({ market, network }: Subject): Market[] =>
  network?.markets.map((each) => each.market) ?? [market];

export function subjectsOf({ markets, networks = [], competitions = [], capacity }: Entries): Subject[] {
  return [
    ...markets
      .map(resolveMarket)
      .map((market) => ({ name: market.name, market: capacity ? { ...market, capacity } : market })),
    ...networks
      .map(resolveNetwork)
      .map((network) => ({ name: network.name, market: network.markets[0].market, network })),
    ...competitions.map(resolveCompetition),
  ];
}

/** Every market of a study, also those of its networks, as the study gives it: a built-in name or an object. */
export const marketEntries = ({ markets, networks = [] }: Entries): (string | Market)[] => [
  ...markets,
  ...networks.flatMap((network) => networkFile(network).markets.map(({ market }) => market)),
];
