import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { unknownName } from '../engine/support/parse.js';
import { fromRoot } from './lib/timing.js';

const known = readdirSync(fromRoot('bench'))
  .filter((file) => /^[a-z]+\.ts$/.test(file) && file !== 'all.ts')
  .map((file) => file.slice(0, -3));
const [named, ...words] = process.argv.slice(2);
if (named && !known.includes(named)) {
  console.error(unknownName('benchmark', named, known));
  process.exit(2);
}

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}\n`);
// Each in a process of its own, so that none inherits another's heap or compiled code.
for (const topic of named ? [named] : known) {
  const { status } = spawnSync(
    process.execPath,
    [...process.execArgv, fromRoot(`bench/${topic}.ts`), ...words],
    { stdio: 'inherit' },
  );
  if (status !== 0) process.exitCode = 1;
}
