import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join, parse } from 'node:path';
import type { Market } from '../engine/model/market-fields.js';
import { formatMarket } from '../engine/model/market.js';
import { InputError } from '../engine/support/input-error.js';
import { nameKey } from '../engine/support/text.js';
import { BUILT_IN_MARKETS } from '../experiments/markets.js';
import { type GivenMarkets, sharedMarket } from '../operations/support/inputs.js';
import { writeOutput } from './files.js';
import { loadMarket } from './inputs.js';

/** File systems allow 255 bytes, and .json takes five. */
const NAME_BYTES = 250;
/** What no file name may hold or begin with, and the first letter of a name that Windows keeps for a device. */
const FORBIDDEN = /[\p{Cc}"%*/:<>?\\|]|^\./gu;
const DEVICE = /^(?=(?:con|prn|aux|nul|com\d|lpt\d) *(?:\.|$))./i;

const escaped = (sign: string): string =>
  `%${sign.charCodeAt(0).toString(16).padStart(2, '0').toUpperCase()}`;

/**
 * A market's name with what no file name may hold written as in a URL, so that FRA/JFK stays in its folder. A name that
 * is too long is cut, and ends in a hash of the whole.
 */
export function fileNameOf(name: string): string {
  const whole = name.replaceAll(FORBIDDEN, escaped).replace(DEVICE, escaped);
  if (Buffer.byteLength(whole) <= NAME_BYTES) return whole;
  const hash = createHash('sha256').update(nameKey(name)).digest('hex').slice(0, 12);
  // No character takes more than four bytes.
  return `${Array.from(whole).slice(0, 50).join('')}~${hash}`;
}

/** The value of `--market`: a folder with a file for each market, or one market that all share. */
export async function openMarkets(given: string): Promise<GivenMarkets> {
  if (BUILT_IN_MARKETS.includes(given) || !statSync(given, { throwIfNoEntry: false })?.isDirectory())
    return sharedMarket(await loadMarket(given));
  const files = (await readdir(given)).filter((file) => /\.(json|ya?ml)$/i.test(file));
  const byKey = new Map(files.map((file) => [nameKey(parse(file).name), join(given, file)]));
  async function find(name: string): Promise<Market> {
    const path = byKey.get(nameKey(name)) ?? byKey.get(nameKey(fileNameOf(name)));
    if (name === '')
      throw new InputError(
        'is a folder, which needs a history with a market column; give a market file',
        given,
      );
    if (!path) throw new InputError(`has no ${fileNameOf(name)}.json for the market "${name}"`, given);
    return loadMarket(path);
  }
  return { oneForEach: true, find };
}

/** Writes a market into a folder that `openMarkets` can read. */
export const writeMarketInto = (folder: string, market: Market): Promise<void> =>
  writeOutput(join(folder, `${fileNameOf(market.name)}.json`), formatMarket(market));
