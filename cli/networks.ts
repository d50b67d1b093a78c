import { dirname, join, parse } from 'node:path';
import { Option } from 'commander';
import { formatMarket } from '../engine/model/market.js';
import { LIMITS } from '../engine/support/limits.js';
import type { NetworkFile } from '../experiments/networks.js';
import { writeOutput } from './files.js';
import { fileNameOf, writeMarketInto } from './markets.js';

export const networkOption = (description = "a network file, or a built-in network's name"): Option =>
  new Option('--network <network>', `in place of --market: ${description}`).conflicts('market');

const formatNetwork = (file: NetworkFile): string =>
  formatMarket(file as unknown as Parameters<typeof formatMarket>[0]);

/** Each value of a document ends at a comma or a closing bracket. */
const fitsOneFile = (text: string): boolean =>
  3 * text.length <= LIMITS.documentBytes && text.split(/[,\]}]/).length <= LIMITS.documentValues;

/**
 * Writes a network so that it can be read again: into a folder, as network.json beside a file for each market, or as
 * one .json file. The markets of one that is too large for that go into a folder beside it.
 */
export async function writeNetwork(out: string, file: NetworkFile): Promise<void> {
  const isFile = /\.(json|ya?ml)$/i.test(out);
  const whole = isFile && file.markets.length <= LIMITS.studyEntries && formatNetwork(file);
  if (whole && fitsOneFile(whole)) return writeOutput(out, whole);
  const path = isFile ? out : join(out, 'network.json');
  const folder = isFile ? `${parse(out).name}-markets` : 'markets';
  const markets: NetworkFile['markets'] = [];
  for (const entry of file.markets) {
    const { market, name } = entry;
    if (typeof market === 'string') markets.push(entry);
    else {
      await writeMarketInto(join(dirname(path), folder), { ...market, name: name ?? market.name });
      markets.push({ ...entry, market: `${folder}/${fileNameOf(name ?? market.name)}.json` });
    }
  }
  await writeOutput(path, formatNetwork({ ...file, markets }));
}
