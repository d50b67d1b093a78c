/*
 * The command `run paper` from start to end. Given the path of another checkout that has been built, it compares with that in place of one worker:
 *
 *   npm run bench -- study ../earlier
 */
import { atLeast, atMost, figure, printTable, RATIO_HEADER, ratioRow } from './lib/report.js';
import { mainOf, runStudyCommand } from './lib/run-command.js';
import { bestOf, runNode, secondsOf } from './lib/timing.js';

const MAIN = mainOf();
const [checkout] = process.argv.slice(2);
const otherMain = checkout && mainOf(checkout);

const two = await runStudyCommand(MAIN, 'paper', 2);
const other = await (otherMain ? runStudyCommand(otherMain, 'paper', 2) : runStudyCommand(MAIN, 'paper', 1));
if (!otherMain && other.results !== two.results) throw new Error('one worker and two gave different results');
const startUp = (...words: string[]): Promise<number> => bestOf(30, () => secondsOf(() => runNode(...words)));

printTable('The whole command', [
  RATIO_HEADER,
  otherMain
    ? ratioRow(`paper on two workers, against ${checkout}`, two.seconds, other.seconds, atLeast(1.25))
    : ratioRow('paper on two workers, against one', two.seconds, other.seconds, atLeast(1.85)),
  ratioRow('a bare node, against --help', await startUp('-e', ''), await startUp(MAIN, '--help'), atMost(2)),
]);
console.log(`Peak memory of paper on two workers: ${figure(two.megabytes)} MB\n`);
