import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import type { Workspace } from '../../kernels/backend.js';
import { type GpuBackend, type GpuOptions, openGpuBackend } from '../../kernels/gpu/backend.js';

/** Opens a backend for the tests of one block, and gives each test its workspace. */
export function useBackend(options?: GpuOptions) {
  let backend: GpuBackend;
  beforeAll(async () => void (backend = await openGpuBackend(options)));
  afterAll(() => backend.close());
  return () => {
    const workspace = backend.open();
    onTestFinished(() => workspace.release());
    return workspace;
  };
}

/** How often systematic resampling copies each particle. */
async function offspringOf(workspace: Workspace, weights: Float64Array) {
  const shape = {
    slices: 1,
    classes: 1,
    markups: Float64Array.of(0),
    anchorWeights: Float64Array.of(1, 0, 0),
  };
  const [mean, root] = [new Float64Array(5), new Float64Array(25)];
  const cloud = await workspace.createCloud({ particles: weights.length, shape, key: [1, 2], mean, root });
  const particles = new Float32Array(5 * weights.length).map((_, at) => Math.floor(at / 5));
  await cloud.write({ particles, logWeights: weights.map(Math.log) });
  await cloud.weigh();
  await cloud.resample('systematic', 1);
  const counts = new Float64Array(weights.length);
  const resampled = (await cloud.read()).particles;
  for (let at = 0; at < resampled.length; at += 5) counts[resampled[at]]++;
  return counts;
}

export async function expectProportional(workspace: Workspace, count: number) {
  // Thick at one end, so that chunks give and take, and with every third weight missing.
  const weights = new Float64Array(count).map((_, at) =>
    at % 3 === 0 ? 0 : (1 + Math.sin(at)) * (at / count) ** 2,
  );
  const total = weights.reduce((a, b) => a + b);
  const counts = await offspringOf(workspace, weights);
  expect(counts.filter((copies, at) => weights[at] === 0 && copies > 0)).toHaveLength(0);
  const worst = counts.reduce(
    (most, copies, at) => Math.max(most, Math.abs(copies - (count * weights[at]) / total)),
    0,
  );
  // One draw is the scheme's own bound; the rest is the rounding of weights and positions to 24 bits.
  expect(worst).toBeLessThan(1.05);
}
