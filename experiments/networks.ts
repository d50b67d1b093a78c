import { z } from 'zod';
import type { Market } from '../engine/model/market-fields.js';
import { marketSchema } from '../engine/model/market.js';
import {
  linkNetwork,
  type Network,
  networkFieldsOf,
  networkIssues,
  type NetworkOf,
} from '../engine/model/network.js';
import { InputError } from '../engine/support/input-error.js';
import { oneOf, parseWith, unknownName } from '../engine/support/parse.js';
import { nameKey } from '../engine/support/text.js';
import { BUILT_IN_MARKETS, resolveMarket } from './markets.js';
import connection from './networks/connection.json' with { type: 'json' };
import hub from './networks/hub.json' with { type: 'json' };

/** A network as its file has it. Each market is a built-in name or an object, never a file. */
export type NetworkFile = NetworkOf<string | Market>;

/**
 * A network as it is written.
 *
 * @example
 * const network: NetworkInput = {
 *   legs: [{ name: 'A', capacity: 100 }, { name: 'B', capacity: 80 }],
 *   markets: [{ market: 'domestic', legs: ['A'] }, { market: 'continental', legs: ['A', 'B'], volume: 0.5 }],
 * };
 */
export type NetworkInput = Omit<NetworkFile, 'name'> & { name?: string };

const networks = new Map<string, NetworkFile>(Object.entries({ connection, hub }));

export const BUILT_IN_NETWORKS: readonly string[] = [...networks.keys()];

/** A built-in market's name, or a market. */
export const marketEntrySchema = z.union([oneOf('market', BUILT_IN_MARKETS), marketSchema]);

const withMarkets = (file: NetworkFile): NetworkOf<Market> => ({
  ...file,
  markets: file.markets.map((entry) => ({ ...entry, market: resolveMarket(entry.market) })),
});

export const networkSchema = networkFieldsOf(marketEntrySchema).check(({ value, issues }) => {
  if (issues.length > 0) return;
  for (const issue of networkIssues(withMarkets(value)))
    issues.push({ code: 'custom', input: value, ...issue });
});

/** Validates a network. `source` names its file in the message of an InputError. */
export const parseNetwork = (input: unknown, source?: string): NetworkFile =>
  parseWith(networkSchema, input, source);

/** The file itself, or the built-in one of that name. */
export function networkFile(network: string | NetworkFile): NetworkFile {
  if (typeof network !== 'string') return network;
  const found = networks.get(nameKey(network));
  if (!found) throw new InputError(unknownName('network', network, BUILT_IN_NETWORKS));
  return found;
}

const linked = new WeakMap<NetworkFile, Network>();

/** The network that a checked file, or a built-in name, stands for. */
export function resolveNetwork(network: string | NetworkFile): Network {
  const file = networkFile(network);
  if (!linked.has(file)) linked.set(file, linkNetwork(withMarkets(file)));
  return linked.get(file)!;
}
