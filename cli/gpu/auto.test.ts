import { expect, test, vi } from 'vitest';
import { InputError } from '../../engine/support/input-error.js';
import { parseStudy } from '../../experiments/study.js';
import { GpuError } from '../../kernels/gpu/device.js';
import { AutoCompute } from './auto.js';

// Even indices are the UKF's, and odd ones the particle filter's.
const studyOf = (particles: number, seed = 1) =>
  parseStudy({ markets: ['domestic'], estimators: ['ukf', { type: 'pf', particles }], seed });

/** No test machine has a hardware GPU, so the pool here only says that it does. */
function prepare(describe = async () => ({ device: 'Card', software: false })) {
  const cpu = { lanes: 2, batchSize: 1, run: vi.fn(async () => ['wasm']), close: vi.fn() };
  const gpu = { describe: vi.fn(describe), run: vi.fn(async () => ['gpu']), rest: vi.fn(), close: vi.fn() };
  const notices: string[] = [];
  const auto = new AutoCompute(cpu as any, gpu as any, (notice) => notices.push(notice));
  const backendOf = async (study: any, ...indices: number[]) => (await auto.run(study, indices))[0];
  return { gpu, notices, backendOf };
}

test('a small study never looks for a GPU', async () => {
  const { gpu, notices, backendOf } = prepare();
  expect([await backendOf(studyOf(5000), 1), await backendOf(studyOf(5000), 3)]).toEqual(['wasm', 'wasm']);
  expect(gpu.describe).not.toHaveBeenCalled();
  expect(notices).toEqual(['Backend: wasm, because the study has too few particles to gain from a GPU.']);
});

test('a hardware GPU gets the large clouds and nothing else', async () => {
  const { notices, backendOf } = prepare();
  expect([await backendOf(studyOf(100_000), 0), await backendOf(studyOf(100_000), 1)]).toEqual([
    'wasm',
    'gpu',
  ]);
  expect(notices).toEqual([expect.stringContaining('Backend: gpu on Card')]);
});

test.each([
  ['Soft, is software', async () => ({ device: 'Soft', software: true })],
  ['because there is none', () => Promise.reject(new GpuError('there is none'))],
])('a large study stays on wasm and says: %s', async (reason, describe) => {
  const { notices, backendOf } = prepare(describe);
  expect(await backendOf(studyOf(100_000), 1)).toBe('wasm');
  expect(notices).toEqual([expect.stringContaining(reason)]);
});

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
