import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runStudy } from '../../operations/library/run-study.js';
import { sizeStudy } from '../../operations/library/size.js';
import { answerOf, fareloop, startFareloop } from '../../test/helpers/command.js';
import { small } from '../../test/helpers/markets.js';
import { brief, prepare } from '../../test/helpers/study-files.js';
import { loadStudy } from '../inputs.js';
import { readFinishedRun } from '../run-folder.js';

test('prints the table, writes the folder, grows on two workers as in one thread, and compares', async () => {
  const first = {
    ...brief,
    estimators: brief.estimators.slice(1),
    volumes: { low: 0.6, high: 1.6 },
    replications: 3,
  };
  const { words, file, folder, out } = prepare(first);
  const { status, stdout, stderr } = await fareloop(...words, '--workers', '1');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^ukf +\d\.\d\d \(.?\d\.\d\d to \d\.\d\d\)/m);
  expect(stderr).toMatch(/12\/12 simulations, .* left/);
  expect(readFileSync(join(out, 'simulations.csv'), 'utf8').trim().split('\n')).toHaveLength(13);
  const before = await readFinishedRun(out);
  expect(before.summary).toMatchObject({ formatVersion: 1, provenance: { backend: 'wasm' } });
  cpSync(out, join(folder, 'before'), { recursive: true });

  const grown = { ...brief, volumes: first.volumes };
  writeFileSync(file, JSON.stringify(grown));
  const summary = await answerOf(...words, '--workers', '2');
  expect(summary.results).toEqual((await runStudy(grown)).summary.results);
  expect(summary.provenance.seconds).toBeGreaterThan(before.summary.provenance.seconds);
  // A simulation that was computed again would have taken another time.
  expect((await readFinishedRun(out)).rows.map((row) => row.estimatorSeconds)).toEqual(
    expect.arrayContaining(before.rows.map((row) => row.estimatorSeconds)),
  );
  expect((await fareloop('compare', join(folder, 'before'), out)).stdout).toMatch(
    /paired 95% intervals\nThe studies differ in estimators, replications.*^ukf +0\.00 \(0\.00 to 0\.00\)/ms,
  );
});

test('--dry-run tells what the library does, and writes nothing', async () => {
  const { words, out } = prepare(brief);
  const size = await answerOf(...words, '--dry-run');
  expect([size, size.simulations, existsSync(out)]).toEqual([await sizeStudy(brief), 12, false]);
  expect((await fareloop('run', 'paper', '--dry-run')).stdout).toMatch(/^simulations +360$/m);
});

test("a folder with a different study, or with somebody else's files, is left as it is", async () => {
  const { words, file, folder, out } = prepare(brief);
  const [{ efficiency }] = (await answerOf(...words, '--seed', '2')).results;
  expect(efficiency).not.toEqual((await runStudy(brief)).summary.results[0].efficiency);
  const contents = () =>
    ['run.json', 'summary.json', 'simulations.jsonl'].map((name) => readFileSync(join(out, name), 'utf8'));
  const before = contents();
  expect(await fareloop(...words)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('differs in seed'),
  });
  expect(contents()).toEqual(before);

  const foreign = join(folder, 'foreign');
  mkdirSync(foreign);
  writeFileSync(join(foreign, 'summary.json'), 'mine');
  expect((await fareloop('run', file, '--out', foreign)).status).toBe(2);
  expect(readdirSync(foreign)).toEqual(['summary.json']);
});

test('a folder that cannot be made is named before any work', async () => {
  const { file } = prepare(brief);
  const { status, stderr } = await fareloop('run', file, '--out', join(file, 'out'));
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^error: cannot write to .*out: a part of the path is a file/m),
  ]);
});

test('closed pipes do not stop the run', async () => {
  const { words, out } = prepare(brief);
  const { child, done } = startFareloop(words);
  child.stdout!.destroy();
  child.stderr!.destroy();
  expect((await done).status).toBe(0);
  expect(existsSync(join(out, 'summary.json'))).toBe(true);
});

test('reads YAML in UTF-16, with a market file beside it', async () => {
  const { folder, out } = prepare({});
  writeFileSync(join(folder, 'my market.json'), JSON.stringify({ ...small, name: '=Zürich' }));
  const yaml =
    '\uFEFFmarkets: [my market.json]\r\nestimators: [frozen]\r\nreplications: 1\r\ndepartures: 2\r\nburnIn: 1\r\n';
  writeFileSync(join(folder, 'mine.yaml'), Buffer.from(yaml, 'utf16le'));
  const { study, results } = await answerOf('run', join(folder, 'mine.yaml'), '--out', out);
  expect(study.name).toBe('mine');
  expect(results.at(-1)).toMatchObject({ market: '=Zürich', efficiency: { low: null, high: null } });
  expect(readFileSync(join(out, 'simulations.csv'), 'utf8')).toContain(",'=Zürich,");
});

const withMarket = (change: object) => ({ markets: [{ ...small, ...change }] });

test.each([
  [{ burnIn: 12 }, 'burnIn: 12 leaves none'],
  [{ replicatons: 3 }, 'did you mean "replications"'],
  [{ estimators: ['ufk'] }, 'estimators[0]: unknown estimator "ufk"'],
  [{ estimators: [{ type: 'pf', particle: 5 }] }, 'did you mean "particles"'],
  [{ estimators: ['ukf', 'ukf'] }, 'estimators[1]: "ukf" stands twice'],
  [
    { markets: ['domestic'], estimators: [{ type: 'pf', particles: 9e6 }] },
    'GB of memory, and one simulation can use 4 GB',
  ],
  [{ markets: ['domestc'] }, 'did you mean "domestic"'],
  [{ markets: ['gone.json'] }, 'gone.json: no such file'],
  [{ replications: 50_000 }, 'makes 150000 simulations'],
  [{ sweep: { setting: 'particles', values: [10, 0.5] } }, 'sweep.values[1]'],
  [withMarket({ classes: small.classes.toReversed() }), 'markets[0].classes[1].fare: must be below'],
  [
    withMarket({ driftSd: { ...small.driftSd, volume: [1] } }),
    'markets[0].driftSd.volume: has 1 entries; expected 3',
  ],
  [withMarket({ capacity: '30' }), 'markets[0].capacity'],
])('refuses a bad study file, case %#', async (change, message) => {
  await expect(loadStudy(prepare({ ...brief, ...change }).file)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(message),
  });
});

test('bad input ends the command before any work, and without a stack trace', async () => {
  const { words, out } = prepare({ ...brief, burnIn: 12 });
  const { status, stdout, stderr } = await fareloop(...words);
  expect([status, stdout, existsSync(out)]).toEqual([2, '', false]);
  expect(stderr).toMatch(/^error: .*burnIn: 12 leaves none.*\n$/);
});
