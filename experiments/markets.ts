import type { Market } from '../engine/model/market-fields.js';
import { InputError } from '../engine/support/input-error.js';
import { unknownName } from '../engine/support/parse.js';
import { nameKey } from '../engine/support/text.js';
import { cancelling } from './markets/cancelling.js';
import continental from './markets/continental.json' with { type: 'json' };
import domestic from './markets/domestic.json' with { type: 'json' };
import intercontinental from './markets/intercontinental.json' with { type: 'json' };

const markets = new Map<string, Market>(
  Object.entries({ domestic, continental, intercontinental, cancelling }),
);

export const BUILT_IN_MARKETS: readonly string[] = [...markets.keys()];

export const isBuiltInMarket = (name: string): boolean => markets.has(nameKey(name));

/** The market itself, or the built-in one of that name. */
export function resolveMarket(market: string | Market): Market {
  if (typeof market !== 'string') return market;
  const found = markets.get(nameKey(market));
  if (!found) throw new InputError(unknownName('market', market, BUILT_IN_MARKETS));
  return found;
}
