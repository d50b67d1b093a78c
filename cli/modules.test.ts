import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError } from '../engine/support/input-error.js';
import { runSimulations } from '../experiments/simulate.js';
import { parseStoredStudy } from '../experiments/stored-study.js';
import { parseStudy } from '../experiments/study.js';
import { answerOf, fareloop, fromRoot, scratchFolder } from '../test/helpers/command.js';
import { backend } from '../test/helpers/estimators.js';
import { small } from '../test/helpers/markets.js';
import { loadStudy } from './inputs.js';
import { loadParts } from './modules.js';
import { readFinishedRun } from './run-folder.js';

const example = (name: string) => readFileSync(fromRoot(`examples/own-estimator/${name}`), 'utf8');
const brief = { markets: [small], estimators: ['./rescale.mjs'], replications: 3, departures: 9, burnIn: 2 };

function prepare(study: object | string, code = example('rescale.mjs')) {
  const folder = scratchFolder();
  const [file, module, out] = ['mine.yaml', 'rescale.mjs', 'out'].map((name) => join(folder, name));
  writeFileSync(file, typeof study === 'string' ? study : JSON.stringify(study));
  writeFileSync(module, code);
  return { file, module, out, words: ['run', file, '--out', out, '--workers', '2', '--backend', 'wasm'] };
}

test('a run with a swept module resumes, refuses changed code, and is read without the module', async () => {
  const { words, module, out } = prepare({ ...brief, sweep: { setting: 'smoothing', values: [0.1, 0.3] } });
  const whole = await answerOf(...words);
  const journal = join(out, 'simulations.jsonl');
  writeFileSync(journal, readFileSync(journal, 'utf8').split('\n')[0]);
  expect((await answerOf(...words)).results).toEqual(whole.results);
  expect(new Set(whole.results.map(({ efficiency }) => efficiency.mean)).size).toBe(2);

  appendFileSync(module, '// changed\n');
  expect(await fareloop(...words)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('differs in modules'),
  });
  rmSync(module);
  expect((await readFinishedRun(out)).summary.results).toEqual(whole.results);
});

test('only a study file may name a module', async () => {
  const study = await loadStudy(prepare(brief).file);
  expect(() => parseStudy(brief)).toThrow('estimators[0]: names a local module');
  expect(() => parseStudy(study)).toThrow('estimators[0].type: names a local module');
  expect(() => parseStudy({ ...study, estimators: ['ukf'] })).toThrow('unknown key "modules"');
  expect(() => parseStudy({ ...brief, estimators: ['ukf'], trueModel: './a.mjs' })).toThrow(
    'trueModel: names a local module',
  );
  expect(() => parseStudy({ ...brief, estimators: [{ type: 'se', control: './a.mjs' }] })).toThrow(
    'control: names a local module',
  );
  expect(parseStoredStudy(JSON.parse(JSON.stringify(study)))).toEqual(study);
});

const creating = (members: string) =>
  `export default { create: ({ initialEstimate: estimate }) => ({ estimate, ${members} }) }`;

test.each([
  [{ estimators: ['ukf', './none.mjs'] }, '', /estimators\[1\]: .*none\.mjs/],
  [{ estimators: [{ module: './rescale.mjs' }] }, '', /estimators\[0\]\.type: is missing; give the path/],
  [{}, 'throw Error("no")', /rescale\.mjs: cannot be loaded: Error: no/],
  [{}, 'export const create = () => {}', /rescale\.mjs: must export .*export default/],
  [{}, 'export default {}', /rescale\.mjs: create: must be a function/],
  [{}, 'export default { create() {}, options: { pool: 1 } }', /options: cannot be named/],
  [{ estimators: [{ type: './rescale.mjs', smothing: 1 }] }, undefined, /did you mean "smoothing"/],
  [{ estimators: [{ type: './rescale.mjs', pool: 2 }] }, undefined, /estimators\[0\]\.pool: needs variances/],
  [{}, creating(''), /rescale\.mjs: create must return an object with "update"/],
  [{}, creating('update() { estimate[2] = NaN }'), /rescale\.mjs: after update, estimate\[2\] is NaN/],
])('says what is wrong with a module, case %#', async (change, code, message) => {
  const error = await loadStudy(prepare({ ...brief, ...change }, code).file)
    .then(async (study) => runSimulations(study, [0], backend, undefined, await loadParts(study)))
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test("a module's exception on a thread ends the command with its place, and no stack trace", async () => {
  const { status, stderr } = await fareloop(
    ...prepare(brief, creating('update() { throw Error("no") }')).words,
  );
  expect(stderr).toMatch(/rescale\.mjs: update failed: no \(at .*rescale\.mjs:1:\d+\)+\n$/);
  expect(status).toBe(2);
});
