import { expect, test } from 'vitest';
import { answerOf, scratchFolder } from '../test/helpers/command.js';
import { hasSoftwareGpu } from '../test/helpers/software-gpu.js';

test.runIf(hasSoftwareGpu)(
  'on SwiftShader, quick agrees with wasm within their intervals',
  async () => {
    const run = (backend: string) => answerOf('run', 'quick', '--backend', backend, '--out', scratchFolder());
    const [gpu, wasm] = [await run('gpu'), await run('wasm')];
    expect(gpu.provenance).toMatchObject({ backend: 'gpu', device: expect.stringContaining('SwiftShader') });
    expect(gpu.results).toHaveLength(wasm.results.length);
    for (const [at, result] of wasm.results.entries()) {
      for (const measure of ['efficiency', 'revenueGapPercent']) {
        // Particles take other paths in single precision, so both means are noisy: this is a two-sample test.
        const [lower, upper] = [gpu.results[at][measure], result[measure]].sort((a, b) => a.mean - b.mean);
        expect(upper.mean - lower.mean).toBeLessThan(
          Math.hypot(lower.high - lower.mean, upper.mean - upper.low),
        );
      }
    }
  },
  600_000,
);
