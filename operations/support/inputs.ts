import type { Bytes } from '../../engine/files/decode.js';
import type { Market } from '../../engine/model/market-fields.js';
import { InputError } from '../../engine/support/input-error.js';
import { nameKey } from '../../engine/support/text.js';

/** A file's contents, which may come piece by piece and can then be read once. */
export interface GivenFile {
  bytes: Bytes;
  /** Its name in messages: a path, or the part of a form. */
  source?: string;
  /** In bytes, where it is known beforehand. */
  size?: number;
}

/** The descriptions of a history's markets: one that all share, or one for each. */
export interface GivenMarkets {
  readonly oneForEach: boolean;
  /** `name` is empty for a history without a market column. */
  find(name: string): Promise<Market>;
}

/** A built-in name, a file that is still to be parsed, or the object itself. */
export type GivenDocument =
  { name: string } | { contents: Uint8Array; source: string } | { value: unknown; source?: string };

interface Kinds {
  document: GivenDocument;
  file: GivenFile;
  market: Market;
  markets: GivenMarkets;
}

export type GivenInput = Kinds[keyof Kinds];

export interface InputDeclaration {
  readonly kind: keyof Kinds;
  readonly description: string;
  readonly optional?: true;
}

export type InputDeclarations = Readonly<Record<string, InputDeclaration>>;

export type InputsOf<Declared extends InputDeclarations> = {
  [Name in keyof Declared]:
    Kinds[Declared[Name]['kind']] | (Declared[Name] extends { optional: true } ? undefined : never);
};

export const HISTORY = { kind: 'file', description: 'A history, as CSV or .xlsx.' } as const;
export const MARKET = { kind: 'market', description: "A market file, or a built-in market's name." } as const;
export const MARKETS = {
  kind: 'markets',
  description:
    "A market file or a built-in market's name. Repeat it to give each market of a history its own.",
} as const;

export const sharedMarket = (market: Market): GivenMarkets => ({
  oneForEach: false,
  find: async () => market,
});

/** Markets that are matched with those of a history by their `name`. */
export function namedMarkets(markets: readonly Market[]): GivenMarkets {
  const byKey = new Map(markets.map((market) => [nameKey(market.name), market]));
  if (byKey.size < markets.length) throw new InputError('holds two markets of one name', 'market');
  return {
    oneForEach: true,
    async find(name) {
      const market = byKey.get(nameKey(name));
      if (market) return market;
      throw new InputError(
        name === ''
          ? 'is a list, which needs a history with a market column; give one market'
          : `holds no market named "${name}"`,
        'market',
      );
    },
  };
}
