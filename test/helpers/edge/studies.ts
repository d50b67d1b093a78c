import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { answerOf, fromRoot } from '../command.js';

export const MARKET_FILE = fromRoot('test/reference/small/market.json');
export const HISTORY_FILE = fromRoot('test/reference/small/history.csv');
export const smallMarket = JSON.parse(readFileSync(MARKET_FILE, 'utf8'));

/** Two simulations that take no time. */
export const tiny = {
  name: 'tiny',
  markets: [smallMarket],
  estimators: ['ukf'],
  replications: 2,
  departures: 6,
  burnIn: 2,
};

/** Runs `study` with the command, and answers with its folder and its results. */
export async function runLocally(study: object, scratch: string) {
  const [file, folder] = [join(scratch, 'study.json'), join(scratch, 'run')];
  writeFileSync(file, JSON.stringify(study));
  const { results } = await answerOf('run', file, '--out', folder, '--backend', 'wasm', '--workers', '1');
  return { folder, results };
}

/** Three simulations that take little time, and more memory than a Worker has for one. */
export const pastWorker = {
  name: 'past a Worker',
  markets: ['domestic'],
  estimators: [{ type: 'pf', particles: 50_000 }],
  replications: 3,
  departures: 3,
  burnIn: 1,
};
