import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { InputError } from '../../engine/support/input-error.js';
import { parseStudy } from '../../experiments/study.js';
import { GpuError } from '../../kernels/gpu/device.js';
import { scratchFolder } from '../../test/helpers/command.js';
import { AutoCompute } from './auto.js';
import type { Trial } from './trial.js';

// Even indices are the UKF's, and odd ones the particle filter's.
const studyOf = (particles: number, seed = 1) =>
  parseStudy({ markets: ['domestic'], estimators: ['ukf', { type: 'pf', particles }], seed });

/** No test machine has a hardware GPU, so the pool here only says how fast one is. wasm takes 2 µs on each of two cores. */
function prepare({
  gpuSeconds = (_trial: Trial): number => 0.5e-6,
  device = 'Card',
  speedsPath = join(scratchFolder(), 'cache', 'speeds.json'),
} = {}) {
  const cpu = { lanes: 2, batchSize: 1, run: vi.fn(async () => ['wasm']), close: vi.fn() };
  const gpu = {
    describe: vi.fn(async () => ({ device })),
    time: vi.fn(async (trial: Trial) => ({ gpu: gpuSeconds(trial), wasm: 2e-6 })),
    run: vi.fn(async () => ['gpu']),
    rest: vi.fn(),
    close: vi.fn(),
  };
  const notices: string[] = [];
  const auto = new AutoCompute(cpu as any, gpu as any, {
    cores: 2,
    speedsPath,
    notify: (notice) => notices.push(notice),
  });
  const backendOf = async (study: any, ...indices: number[]) => (await auto.run(study, indices))[0];
  return { gpu, notices, backendOf, speedsPath };
}

test('a small study never looks for a GPU', async () => {
  const { gpu, notices, backendOf } = prepare();
  expect([await backendOf(studyOf(5000), 1), await backendOf(studyOf(5000), 3)]).toEqual(['wasm', 'wasm']);
  expect(gpu.describe).not.toHaveBeenCalled();
  expect(notices).toEqual(['Backend: wasm, because the study has too few particles to gain from a GPU.']);
});

test('a GPU gets the kinds of cloud whose trial it wins, and nothing else', async () => {
  const { notices, backendOf } = prepare({ gpuSeconds: ({ particles }) => 0.02 / particles });
  const estimators = [
    'ukf',
    ...[16_000, 100_000].map((particles) => ({ type: 'pf', label: `pf${particles}`, particles })),
  ];
  const study = parseStudy({ markets: ['domestic'], estimators, replications: 50 });
  expect([await backendOf(study, 0), await backendOf(study, 1), await backendOf(study, 2)]).toEqual([
    'wasm',
    'wasm',
    'gpu',
  ]);
  expect(notices).toEqual([
    expect.stringMatching(/^Backend: gpu .* took 0.31 µs on Card and 1 µs on the CPU/),
  ]);
});

test('a GPU that beats one core but not all of them is given back', async () => {
  const { gpu, notices, backendOf } = prepare({ gpuSeconds: () => 1.5e-6 });
  expect(await backendOf(studyOf(100_000), 1)).toBe('wasm');
  expect(notices).toEqual([
    'Backend: wasm, because in a trial a particle took 1.5 µs on Card and 1 µs on the CPU.',
  ]);
  expect(gpu.rest).toHaveBeenCalled();
});

test('a trial is remembered for its device, and repeated when its record is damaged', async () => {
  const { speedsPath, backendOf } = prepare();
  await backendOf(studyOf(100_000), 1);
  async function trialsOn(device: string) {
    const later = prepare({ speedsPath, device });
    expect(await later.backendOf(studyOf(500_000), 1)).toBe('gpu');
    return later.gpu.time.mock.calls.length;
  }
  expect([await trialsOn('Card'), await trialsOn('New card'), await trialsOn('Card')]).toEqual([0, 1, 0]);
  writeFileSync(speedsPath, '{"cut sho');
  expect([await trialsOn('Card'), await trialsOn('Card')]).toEqual([1, 0]);
});

test.each(['describe', 'time'] as const)(
  'a study stays on wasm, and says why, when %s fails',
  async (step) => {
    const { gpu, notices, backendOf } = prepare();
    gpu[step].mockRejectedValueOnce(new GpuError('there is none'));
    expect(await backendOf(studyOf(100_000), 1)).toBe('wasm');
    expect(notices).toEqual(['Backend: wasm, because there is none.']);
  },
);

test('after a failure the study goes on with wasm, and the next study tries the GPU again', async () => {
  const { gpu, notices, backendOf } = prepare();
  gpu.run.mockRejectedValueOnce(new GpuError('the GPU is out of memory'));
  expect([await backendOf(studyOf(100_000), 1), await backendOf(studyOf(100_000), 3)]).toEqual([
    'wasm',
    'wasm',
  ]);
  expect(notices.slice(1)).toEqual(['warning: the GPU is out of memory. The study goes on with wasm.']);
  expect(await backendOf(studyOf(100_000, 2), 1)).toBe('gpu');
});

test('bad input is not tried again on wasm', async () => {
  const { gpu, backendOf } = prepare();
  gpu.run.mockRejectedValueOnce(new InputError('no steady state'));
  await expect(backendOf(studyOf(100_000), 1)).rejects.toThrow('no steady state');
});
