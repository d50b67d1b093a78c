import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { openGpuBackend } from '../kernels/gpu/backend.js';
import { expectClose } from '../test/helpers/close.js';
import { backend } from '../test/helpers/estimators.js';
import { anyMarket, domestic } from '../test/helpers/markets.js';
import { base, everyPart, labelled, rowsOf } from '../test/helpers/parts.js';
import { hasSoftwareGpu } from '../test/helpers/software-gpu.js';
import { runSimulations } from './simulate.js';
import { parseStudy } from './study.js';

test('every part stays finite and within the capacity on random markets', () =>
  fc.assert(
    fc.asyncProperty(anyMarket, fc.constantFrom('hybrid', 'logit'), async (market, trueModel) => {
      for (const row of await rowsOf({
        markets: [market],
        estimators: everyPart,
        trueModel,
        dissimilarity: 0.2,
      })) {
        const figures = [row.bound, row.squaredError, row.revenue, row.expectedRevenue];
        expect(figures.filter((figure) => !Number.isFinite(figure ?? 0))).toEqual([]);
        expect(row.loadFactor).toBeLessThanOrEqual(1);
      }
    }),
    { seed: 1, numRuns: 40 },
  ));

test('on the logit model the UKF comes near the bound, and sales earn what they are expected to', async () => {
  const rows = await rowsOf({ estimators: ['ukf'], trueModel: 'logit', replications: 150, drift: 0.3 });
  const ratio = (above: string, below: string) =>
    rows.reduce((sum, row) => sum + row[above], 0) / rows.reduce((sum, row) => sum + row[below], 0);
  expect(Math.abs(ratio('bound', 'squaredError') - 1)).toBeLessThan(0.25);
  expect(Math.abs(ratio('revenue', 'expectedRevenue') - 1)).toBeLessThan(0.02);
});

test('a pool of four alike markets quarters the half of the starting error that they do not share', async () => {
  const estimators = labelled({ type: 'gamma' }, { type: 'gamma', pool: 4 });
  const rows = await rowsOf({ markets: [domestic], estimators, replications: 20, departures: 1, burnIn: 0 });
  const error = (place: number) =>
    rows.reduce((sum, row, at) => sum + (at % 2 === place ? row.squaredError! : 0), 0);
  expect(error(1) / error(0)).toBeGreaterThan(0.5);
  expect(error(1) / error(0)).toBeLessThan(0.75);
});

test.runIf(hasSoftwareGpu)('every part earns on the GPU what it earns on the CPU', async () => {
  const gpu = await openGpuBackend();
  onTestFinished(() => gpu.close());
  // In the first departure the plans are the same; later on, one sale that rounding decides can part the two.
  const study = parseStudy({ ...base, estimators: everyPart, trueModel: 'logit', departures: 1, burnIn: 0 });
  const [onGpu, onCpu] = await Promise.all(
    [gpu, backend].map((where) => runSimulations(study, [...everyPart.keys()], where)),
  );
  for (const field of ['revenue', 'expectedRevenue'] as const)
    expectClose(
      onGpu.map((row) => row[field]),
      onCpu.map((row) => row[field]),
      1e-3,
    );
});
