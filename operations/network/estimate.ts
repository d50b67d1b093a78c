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

/** The network with these markets in the place of those of their names. The others stay as they are, with a notice. */
export function updatedNetwork(
  file: NetworkFile,
  updated: readonly Market[],
  notify: (notice: string) => void,
): NetworkFile {
  const names = resolveNetwork(file).markets.map(({ market }) => market.name);
  const byKey = new Map(updated.map((market) => [nameKey(market.name || names[0]), market]));
  const missing = names.filter((name) => !byKey.has(nameKey(name)));
  if (missing.length > 0)
    notify(
      `The history has nothing of ${counted(missing.length, 'market')} of the network, such as ${missing[0]}. Their demand stays as it was.`,
    );
  const markets = file.markets.map((entry, index) => {
    const [name, market] = [names[index], byKey.get(nameKey(names[index]))];
    // An estimate has the volume in it already.
    return market ? { name, legs: entry.legs, market: { ...market, name } } : { ...entry, name };
  });
  return { ...file, markets };
}
