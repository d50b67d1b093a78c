import { isFlight, type Network } from '../../model/network.js';
import type { NetworkReplication, Replication, Scenario } from '../scenario.js';

/** What the markets of a network's replication have in common. */
export interface SharedSettings extends Omit<Replication, 'scenario' | 'names' | 'family'> {
  /** The names that the random numbers of a market, or of a family, depend on. */
  namesOf(name: string): Replication['names'];
}

/**
 * A replication of a network, with a scenario for each market. Where there is a `dissimilarity`, the markets that are
 * made from one market drift together. A network that is a single flight is flown as one, unless a control needs `lp`.
 */
export function replicateNetwork(
  network: Network,
  scenarios: readonly Scenario[],
  { namesOf, keepFlight, ...shared }: SharedSettings,
): Replication | NetworkReplication {
  const sizes = new Map<string, number>();
  for (const { family } of network.markets) sizes.set(family, 1 + (sizes.get(family) ?? 0));
  const markets = network.markets.map(({ market, family }, index): Replication => ({
    ...shared,
    scenario: scenarios[index],
    names: namesOf(market.name),
    ...(shared.dissimilarity !== undefined &&
      sizes.get(family)! > 1 && { family: [...namesOf(family), 'family'] }),
  }));
  const fast = isFlight(network) && shared.estimators.every(({ control }) => control !== 'lp');
  return fast ? { ...markets[0], keepFlight } : { network, markets };
}
