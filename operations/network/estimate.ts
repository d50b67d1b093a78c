import type { Market } from '../../engine/model/market-fields.js';
import { InputError } from '../../engine/support/input-error.js';
import { counted, nameKey } from '../../engine/support/text.js';
import { type NetworkFile, resolveNetwork } from '../../experiments/networks.js';
import type { GivenMarkets } from '../support/inputs.js';

/** The markets of a network, matched with those of a history by their names in the network. */
export function marketsOfNetwork(file: NetworkFile): GivenMarkets {
  const markets = resolveNetwork(file).markets.map(({ market }) => market);
  const byKey = new Map(markets.map((market) => [nameKey(market.name), market]));
  return {
    oneForEach: true,
    async find(name) {
      const market = name === '' && markets.length === 1 ? markets[0] : byKey.get(nameKey(name));
      if (market) return market;
      throw new InputError(
        name === ''
          ? 'has several markets, which needs a history with a market column'
          : `has no market named "${name}", which the history holds; add it, or give one of its markets that name`,
        `the network ${file.name}`,
      );
    },
  };
}

/** `seen` are the network's markets that a history holds. */
export function unseenNotices(file: NetworkFile, seen: readonly { market: Market }[]): string[] {
  const names = new Set(seen.map(({ market }) => market.name));
  const unseen = resolveNetwork(file).markets.filter(({ market }) => !names.has(market.name));
  if (unseen.length === 0) return [];
  return [
    `The history has nothing of ${counted(unseen.length, 'market')} of the network, such as ${unseen[0].market.name}. Their demand stays as it was.`,
  ];
}

/** The network with these markets in the place of those of their names. */
export function withMarkets(file: NetworkFile, updated: readonly Market[]): NetworkFile {
  const byName = new Map(updated.map((market) => [market.name, market]));
  const markets = resolveNetwork(file).markets.map(({ market: { name } }, index) => {
    const [entry, market] = [file.markets[index], byName.get(name)];
    // An estimate has the volume in it already.
    return market ? { name, legs: entry.legs, market } : { ...entry, name };
  });
  return { ...file, markets };
}
