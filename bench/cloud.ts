/*
 * One large jittered cloud, by the whole command `run`: on one thread and on two, and the memory of a million particles
 * with a checkpoint at every departure. Given the path of another checkout that has been built, it compares with that too:
 *
 *   npm run bench -- cloud ../earlier
 */
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { atLeast, atMost, figure, printTable, RATIO_HEADER, ratioRow, verdict } from './lib/report.js';
import { mainOf, runStudyCommand, scratchFolder } from './lib/run-command.js';

const ROUNDS = 2;
const [checkout] = process.argv.slice(2);
const folder = scratchFolder();

function studyOf(particles: number, departures: number): string {
  const file = join(folder, `${particles}.json`);
  const estimators = [{ type: 'pf', particles, jitter: 0.9, proposal: 'prior' }];
  writeFileSync(
    file,
    JSON.stringify({ markets: ['domestic'], estimators, replications: 1, departures, burnIn: 1 }),
  );
  return file;
}

const [PARTICLES, DEPARTURES] = [200_000, 25];
const study = studyOf(PARTICLES, DEPARTURES);
const sides: [string, number][] = [
  [mainOf(), 1],
  [mainOf(), 2],
];
if (checkout) sides.push([mainOf(checkout), 1]);

// The filter's own time, which leaves out start-up, the first particles and the report. The sides take turns.
const best = sides.map(() => Infinity);
const results: string[] = [];
for (let round = 0; round < ROUNDS; round++) {
  for (const [at, [main, workers]] of sides.entries()) {
    const run = await runStudyCommand(main, study, workers);
    best[at] = Math.min(best[at], run.estimatorSeconds / (PARTICLES * DEPARTURES));
    results[at] = run.results;
  }
}
if (results[0] !== results[1]) throw new Error('one thread and two gave different results');

printTable(`A departure of one of ${PARTICLES} jittered particles`, [
  RATIO_HEADER,
  ...(checkout ? [ratioRow(`one thread, against ${checkout}`, best[0], best[2], atLeast(1.5))] : []),
  ratioRow('two threads, against one', best[1], best[0], atLeast(1.7)),
]);

const { megabytes } = await runStudyCommand(mainOf(), studyOf(1e6, 2), 2, '--checkpoint', '1');
printTable('Memory', [
  [
    'a million jittered particles',
    `${figure(megabytes / 1000)} GB`,
    ...verdict(megabytes / 1000, atMost(2, ' GB')),
  ],
]);
rmSync(folder, { recursive: true });
