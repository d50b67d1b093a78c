import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './command.js';
import { small } from './markets.js';

export const brief = {
  markets: [small],
  estimators: ['se', 'ukf', { type: 'pf', particles: 100 }],
  replications: 4,
  departures: 12,
  burnIn: 4,
};
/** Writes a study into a scratch folder, and gives the words that run it there. */
export function prepare(study: object) {
  const folder = scratchFolder();
  const [file, out] = [join(folder, 'study.json'), join(folder, 'out')];
  writeFileSync(file, JSON.stringify(study));
  return { folder, file, out, journal: join(out, 'simulations.jsonl'), words: ['run', file, '--out', out] };
}
