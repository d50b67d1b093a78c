import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { expectClose } from '../test/helpers/close.js';
import { answerOf, fareloop, fromRoot, scratchFolder, start } from '../test/helpers/command.js';
import { examples } from '../test/helpers/docs.js';
import { available, findProgram } from '../test/helpers/programs.js';
import { withOutputs } from '../test/helpers/transcript.js';

const example = (path: string) => fromRoot(`examples/${path}`);
const [MARKET, HISTORY] = ['market.json', 'history.csv'].map((name) =>
  fromRoot(`test/reference/small/${name}`),
);
const onHistory = (estimator: string) => ['estimate', HISTORY, '--market', MARKET, '--estimator', estimator];

const python = findProgram('python3');
const rscript = findProgram('Rscript');
// A system's own pandas is often hidden behind another Python on the path.
const pandas = ['python3', '/usr/bin/python3'].find(
  (path) => spawnSync(path, ['-c', 'import pandas']).status === 0,
);

test('the tutorial shows what its commands print (vitest -u renews it)', async () => {
  const folder = scratchFolder();
  cpSync(example('tutorial'), folder, { recursive: true, filter: (path) => !path.endsWith('runs') });
  await expect(await withOutputs('docs/tutorial.md', folder)).toMatchFileSnapshot('../docs/tutorial.md');
});

test.each([
  ['docs/tutorial.md', 'yaml', ['tutorial/shuttle.yaml', 'tutorial/study.yaml']],
  [
    'docs/extending.md',
    'js',
    ['own-estimator/rescale.mjs', 'own-model/willingness.mjs', 'own-control/pace.mjs'],
  ],
  ['docs/competitions.md', 'yaml', ['competition/duopoly.yaml']],
  ['docs/extending.md', 'yaml', ['own-estimator/study.yaml']],
])('%s shows the %s files as they ship', (page, language, files) => {
  expect(examples(page, language).slice(0, files.length)).toEqual(
    files.map((file) => readFileSync(example(file), 'utf8')),
  );
});

test('every link of the manual leads to a file that ships, and to a heading in it', () => {
  const pages = [
    'README.md',
    'CONTRIBUTING.md',
    ...readdirSync(fromRoot('docs')).map((name) => `docs/${name}`),
  ];
  const { files } = JSON.parse(readFileSync(fromRoot('package.json'), 'utf8'));
  const anchorsOf = (path: string) =>
    [...readFileSync(fromRoot(path), 'utf8').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replaceAll(/[^\p{L}\d _-]/gu, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) =>
      [...readFileSync(fromRoot(page), 'utf8').matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g)]
        .filter(([, file, anchor]) => {
          const path = file ? join(dirname(page), file) : page;
          const ships = [...files, 'README.md', 'LICENSE'].includes(path.split('/')[0]);
          return !ships || !existsSync(fromRoot(path)) || (anchor && !anchorsOf(path).includes(anchor));
        })
        .map(([link]) => `${page}: ${link}`),
    );
  expect(broken).toEqual([]);
});

test('the example of the library runs', async () => {
  const { status, stdout } = await start(process.execPath, [example('library/loop.mjs')]).done;
  expect([status, stdout]).toEqual([0, expect.stringMatching(/expected revenue: \d{4,}/)]);
});

test('an own estimator goes on from its saved state, which does not load it unasked', async () => {
  const folder = scratchFolder();
  const [early, state] = [join(folder, 'early.csv'), join(folder, 'state.jsonl')];
  writeFileSync(early, readFileSync(HISTORY, 'utf8').split('\n').slice(0, 37).join('\n'));
  const own = example('own-estimator/rescale.mjs');
  await answerOf('estimate', early, '--market', MARKET, '--estimator', own, '--save-state', state);
  expect(await answerOf(...onHistory(own), '--resume', state)).toEqual(await answerOf(...onHistory(own)));
  expect(await fareloop('estimate', HISTORY, '--market', MARKET, '--resume', state)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('name it again with --estimator'),
  });
});

describe.skipIf(!python)('the estimator in Python', () => {
  test('gives the estimate of its twin in JavaScript, and lets the command end', async () => {
    const own = await answerOf(...onHistory(example('python-estimator/python.mjs')));
    const twin = await answerOf(...onHistory(example('own-estimator/rescale.mjs')));
    expectClose(own.estimate.volume, twin.estimate.volume, 1e-12);
  });

  test('is scored under the name of its file', async () => {
    const words = ['--market', MARKET, '--train', '3', '--estimator', example('python-estimator/python.mjs')];
    const { results } = await answerOf('backtest', HISTORY, ...words);
    expect(results.map(({ estimator }) => estimator)).toContain('python');
  });

  test('runs in its study', async () => {
    const { results } = await answerOf(
      'run',
      example('python-estimator/study.yaml'),
      '--out',
      scratchFolder(),
    );
    expect(results.find(({ estimator }) => estimator === 'python').efficiency.mean).toBeGreaterThan(0.3);
  });
});

test.for([
  ['read_run.py', available('pandas', pandas !== undefined) && pandas],
  ['read_run.R', rscript],
])('%s reads the efficiency that the run printed', async ([script, program], { skip }) => {
  skip(!program);
  const out = scratchFolder();
  const study = join(scratchFolder(), 'study.json');
  writeFileSync(study, JSON.stringify({ markets: [MARKET], estimators: ['ukf', 'se'], replications: 3 }));
  const { results } = await answerOf('run', study, '--out', out, '--workers', '1');
  const { stdout } = await start(program, [example(`data-frames/${script}`), out]).done;
  const { efficiency } = results.find(({ estimator }) => estimator === 'ukf');
  expect(Number(/ukf +([\d.]+)/.exec(stdout)[1])).toBeCloseTo(efficiency.mean, 5);
});
