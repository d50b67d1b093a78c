import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseStudy } from '../experiments/study.js';
import { fareloop, fromRoot, scratchFolder } from '../test/helpers/command.js';

// Written by the first release. Never renew it: a later format gets a fixture of its own.
const FORMAT_1 = fromRoot('test/fixtures/run-v1');
const read = (folder: string, name: string) => readFileSync(join(folder, name), 'utf8');

function copyOfFormat1() {
  const folder = scratchFolder();
  cpSync(FORMAT_1, join(folder, 'run'), { recursive: true });
  writeFileSync(join(folder, 'study.json'), JSON.stringify(JSON.parse(read(FORMAT_1, 'run.json')).study));
  return { run: join(folder, 'run'), study: join(folder, 'study.json') };
}

test('a run of format 1 opens whole', async () => {
  const { run } = copyOfFormat1();
  expect((await fareloop('report', run)).status).toBe(0);
  expect(JSON.parse(read(run, 'summary.json'))).toMatchObject(JSON.parse(read(FORMAT_1, 'summary.json')));
  expect(read(run, 'report.html')).toContain('<svg');
});

test('an unfinished run of format 1 resumes to the results that it had', async () => {
  const { run, study } = copyOfFormat1();
  writeFileSync(
    join(run, 'simulations.jsonl'),
    read(run, 'simulations.jsonl').split('\n').slice(0, 7).join('\n'),
  );
  // A later release may round differently, and draw other particles.
  const rounded = (text: string) =>
    JSON.parse(text, (_, value) =>
      typeof value === 'number' ? +value.toPrecision(7) : value,
    ).results.filter(({ estimator }) => estimator !== 'pf');
  const { stdout, stderr } = await fareloop('run', study, '--out', run, '--json');
  expect([JSON.parse(stdout).study.covariance, stderr]).toEqual([
    'dense',
    expect.stringContaining('covariance: dense'),
  ]);
  expect(rounded(stdout)).toMatchObject(rounded(read(FORMAT_1, 'summary.json')));
  const firstRows = (folder: string) => read(folder, 'simulations.jsonl').split('\n').slice(0, 7);
  expect(firstRows(run)).toEqual(firstRows(FORMAT_1));
});

test('a run of format 1 does not go on with another covariance', async () => {
  const { run, study } = copyOfFormat1();
  writeFileSync(
    study,
    JSON.stringify({ ...JSON.parse(readFileSync(study, 'utf8')), covariance: 'low-rank' }),
  );
  expect(await fareloop('run', study, '--out', run)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('differs in covariance'),
  });
});

test('holding a folder leaves no listener that would put off Ctrl-C until a computation ends', async () => {
  const listeners = () => ['SIGINT', 'SIGTERM'].map((signal) => process.listenerCount(signal));
  const before = listeners();
  const { openRunFolder } = await import('./run-folder.js');
  const folder = await openRunFolder(
    scratchFolder(),
    parseStudy({ markets: ['domestic'], estimators: ['se'] }),
  );
  expect(listeners()).toEqual(before);
  await folder.close();
});

test('a run of a newer format gets a message that says so, and is left alone', async () => {
  const { run, study } = copyOfFormat1();
  const newer = JSON.stringify({ formatVersion: 2, plan: {} });
  writeFileSync(join(run, 'run.json'), newer);
  for (const words of [
    ['report', run],
    ['run', study, '--out', run],
  ]) {
    expect(await fareloop(...words)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('format 2, from a newer fareloop'),
    });
  }
  expect(read(run, 'run.json')).toBe(newer);
});
