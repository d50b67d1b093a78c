import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { answerOf, fareloop, scratchFolder, startFareloop } from '../test/helpers/command.js';
import { small } from '../test/helpers/markets.js';
import { hasSoftwareGpu } from '../test/helpers/software-gpu.js';

const brief = {
  markets: [small],
  estimators: ['se', { type: 'pf', particles: 50 }],
  replications: 3,
  departures: 4,
  burnIn: 1,
};

function prepare(study: object) {
  const folder = scratchFolder();
  const file = join(folder, 'study.json');
  writeFileSync(file, JSON.stringify(study));
  return ['run', file, '--out', join(folder, 'out'), '--workers', '1'];
}

/** Runs the command with `script` loaded first into each of its threads and processes. */
function fareloopWith(script: string, ...words: string[]) {
  const file = join(scratchFolder(), 'preload.cjs');
  writeFileSync(file, script);
  return startFareloop(words, { env: { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(file)}` } })
    .done;
}

function withoutPackages() {
  const hooks = join(scratchFolder(), 'hooks.mjs');
  writeFileSync(
    hooks,
    `export const resolve = (name, context, next) =>
      next(/^(webgpu|gpu\\.js|@tensorflow)/.test(name) ? 'absent-package' : name, context);`,
  );
  return `require('node:module').register(${JSON.stringify(pathToFileURL(hooks).href)})`;
}

test('a thread that is ended gives a clear message, and loses nothing finished', async () => {
  const words = prepare(brief);
  const endAtSecondAnswer = `
    const { isMainThread, MessagePort } = require('node:worker_threads');
    const post = MessagePort.prototype.postMessage;
    let answers = 0;
    if (!isMainThread) MessagePort.prototype.postMessage = function (message, ...rest) {
      if (message.result?.rows && ++answers === 2) process.exit(9);
      post.call(this, message, ...rest);
    };`;
  const { status, stderr } = await fareloopWith(endAtSecondAnswer, ...words);
  expect(status).toBe(1);
  expect(stderr).toContain('error: a worker thread was ended (exit status 9). 2 of 6 simulations are stored');
  expect((await answerOf(...words)).results).toEqual((await answerOf(...prepare(brief))).results);
});

test('without the optional packages a study runs, and the GPU says what it lacks', async () => {
  const script = withoutPackages();
  expect(await fareloopWith(script, ...prepare(brief))).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('Backend: wasm, because the study has too few particles'),
  });
  const lack = /the optional package webgpu is not installed.*npm install --include=optional/s;
  expect(await fareloopWith(script, ...prepare(brief), '--backend', 'gpu')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(lack),
  });
  expect(await fareloopWith(script, 'doctor')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(lack),
  });
});

test.runIf(process.platform === 'linux')('--backend gpu without a device is one clear line', async () => {
  const env = { ...process.env, VK_ICD_FILENAMES: join(scratchFolder(), 'none.json') };
  const { status, stderr } = await startFareloop(
    ['run', 'quick', '--out', scratchFolder(), '--backend', 'gpu'],
    { env },
  ).done;
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^error: --backend gpu: WebGPU finds no device.*\n$/),
  ]);
});

describe.runIf(hasSoftwareGpu)('on SwiftShader', () => {
  test('auto times a software device, passes it over, and remembers that', async () => {
    const words = prepare({ markets: ['domestic'], estimators: [{ type: 'pf', particles: 100_000 }] });
    const cache = scratchFolder();
    const { child, printed, done } = startFareloop(words, { env: { ...process.env, XDG_CACHE_HOME: cache } });
    child.stderr!.on('data', () => printed.stderr.includes('\n') && child.kill('SIGKILL'));
    expect((await done).stderr).toMatch(
      /^Backend: wasm, because in a trial a particle took \d+ µs on .*SwiftShader.* on the CPU/,
    );
    expect(readFileSync(join(cache, 'fareloop', 'speeds.json'), 'utf8')).toContain('SwiftShader');
  });

  test.each([
    [
      'the GPU was lost',
      'navigator.gpu.requestAdapter().then((a) => a.requestDevice()).then((d) => d.destroy())',
    ],
    ["the GPU's process ended (SIGSEGV)", "process.kill(process.pid, 'SIGSEGV')"],
  ])('when %s, finished simulations are kept and wasm can do the rest', async (message, spoil) => {
    const words = prepare({ ...brief, markets: [small, { ...small, name: 'second' }] });
    const atSecondBatch = `let batches = 0; if (process.send) process.on('message', () => ++batches === 2 && ${spoil});`;
    const { status, stderr } = await fareloopWith(atSecondBatch, ...words, '--backend', 'gpu');
    expect([status, stderr]).toEqual([1, expect.stringContaining(`error: ${message}`)]);
    expect(stderr).toContain('6 of 12 simulations are stored');
    expect((await fareloop(...words)).status).toBe(0);
    expect(JSON.parse(readFileSync(join(words[3], 'summary.json'), 'utf8')).provenance.backend).toBe(
      'gpu + wasm',
    );
  });

  test('doctor checks both backends, and fails a device that computes wrongly', async () => {
    const { backends } = await answerOf('doctor');
    expect(backends).toMatchObject([
      { name: 'wasm', status: 'works' },
      { name: 'gpu', status: 'works', software: true, tensorBackend: 'webgpu' },
    ]);
    for (const { speed } of backends) expect(speed.seconds).toBeGreaterThan(0);
    const wrongExponential = `if (process.send) process.on('message', () => {
      const create = GPUDevice.prototype.createShaderModule;
      GPUDevice.prototype.createShaderModule = function ({ code }) {
        return create.call(this, { code: code.replaceAll('return exp(', 'return exp2(') });
      };
    });`;
    const { status, stdout } = await fareloopWith(wrongExponential, 'doctor');
    expect([status, stdout]).toEqual([1, expect.stringMatching(/gpu: fails .*FAILED +weighted means/s)]);
  });
});
