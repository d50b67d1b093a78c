/*
 * The command `run paper` from start to end. Given the path of another checkout that has been built, it compares with that in place of one worker:
 *
 *   npm run bench -- study ../earlier
 */
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { atLeast, atMost, figure, printTable, RATIO_HEADER, ratioRow } from './lib/report.js';
import { bestOf, fromRoot, runNode, secondsOf } from './lib/timing.js';

const MAIN = fromRoot('dist/cli/main.js');
const PRINT_PEAK =
  "data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))";

async function runPaper(
  main: string,
  workers: number,
): Promise<{ seconds: number; megabytes: number; results: string }> {
  const folder = mkdtempSync(join(tmpdir(), 'fareloop-'));
  let printed = '';
  const words = ['run', 'paper', '--backend', 'wasm', '--workers', String(workers), '--out', folder];
  const seconds = await secondsOf(() => (printed = runNode('--import', PRINT_PEAK, main, ...words)));
  const { results } = JSON.parse(readFileSync(join(folder, 'summary.json'), 'utf8')) as { results: unknown };
  rmSync(folder, { recursive: true });
  return {
    seconds,
    megabytes: Number(printed.trim().split('\n').at(-1)) / 1024,
    results: JSON.stringify(results),
  };
}

const [checkout] = process.argv.slice(2);
const otherMain = checkout && resolve(checkout, 'dist/cli/main.js');
if (otherMain && !existsSync(otherMain))
  throw new Error(`${otherMain} is missing; run "npm ci && npm run build" there`);

const two = await runPaper(MAIN, 2);
const other = await (otherMain ? runPaper(otherMain, 2) : runPaper(MAIN, 1));
if (!otherMain && other.results !== two.results) throw new Error('one worker and two gave different results');
const startUp = (...words: string[]): Promise<number> => bestOf(30, () => secondsOf(() => runNode(...words)));

printTable('The whole command', [
  RATIO_HEADER,
  otherMain
    ? ratioRow(`paper on two workers, against ${checkout}`, two.seconds, other.seconds, atLeast(2.5))
    : ratioRow('paper on two workers, against one', two.seconds, other.seconds, atLeast(1.85)),
  ratioRow('a bare node, against --help', await startUp('-e', ''), await startUp(MAIN, '--help'), atMost(2)),
]);
console.log(`Peak memory of paper on two workers: ${figure(two.megabytes)} MB\n`);
