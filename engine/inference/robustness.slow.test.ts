import fc from 'fast-check';
import { EigenvalueDecomposition } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { FLOOR } from '../../kernels/floor.js';
import type { Observation } from '../../kernels/observation.js';
import { expectClose } from '../../test/helpers/close.js';
import { covarianceOf } from '../../test/helpers/dense.js';
import { backend, estimatorFor, learn, variancesOf } from '../../test/helpers/estimators.js';
import { anyMarket, observationOf, small, smallDeparture, zeroLike } from '../../test/helpers/markets.js';
import { scaleBlock } from '../model/block.js';
import type { Market } from '../model/market-fields.js';
import { parseMarket, scaleMarket } from '../model/market.js';
import { estimators, parseEstimator } from '../parts/table.js';
import { runLoop } from '../simulation/loop.js';
import { createScenario } from '../simulation/scenario.js';
import { covarianceOption } from './belief/form.js';
import type { Estimator } from './estimator.js';

const choices = [
  ...Object.entries(estimators).map(([type, { options }]) => ({
    type,
    ...('particles' in options && { particles: 50 }),
  })),
  { type: 'ukf', label: 'low-rank ukf', covariance: 'low-rank' },
  { type: 'blend', label: 'low-rank blend', covariance: 'low-rank' },
  { type: 'ukf', label: 'low-rank ukf with jumps', covariance: 'low-rank', jumps: 0.1 },
  { type: 'gamma', label: 'gamma with jumps', jumps: 0.1 },
  { type: 'pf', label: 'bootstrap', proposal: 'prior', particles: 50 },
].map((choice) => parseEstimator(choice));

function expectSound(estimator: Estimator) {
  expect([...estimator.estimate].filter((value) => !(value >= FLOOR && value < Infinity))).toEqual([]);
  const variances = estimator.variances ? [...variancesOf(estimator)] : [];
  expect(variances.filter((value) => !(value >= 0 && value < Infinity))).toEqual([]);
  if (!estimator.posterior) return;
  const { realEigenvalues } = new EigenvalueDecomposition(covarianceOf(estimator.posterior), {
    assumeSymmetric: true,
  });
  expect(Math.min(...realEigenvalues)).toBeGreaterThanOrEqual(-1e-10 * Math.max(...realEigenvalues));
}

function cut(market: Market, slices: number, classes: number): Market {
  const part = ({ independent, volume, elasticity }: Market['demand']) => ({
    independent: independent.slice(-slices).map((row) => row.slice(0, classes)),
    volume: volume.slice(-slices),
    elasticity,
  });
  return parseMarket({
    ...market,
    classes: market.classes.slice(0, classes),
    sliceEdges: market.sliceEdges.slice(-slices - 1),
    demand: part(market.demand),
    driftSd: part(market.driftSd),
    priorSd: part(market.priorSd!),
  });
}

const hardMarkets = Object.entries({
  'zero demand': { ...small, demand: scaleBlock(small.demand, 0) },
  'zero demand that never drifts': {
    ...small,
    demand: zeroLike(small.demand),
    driftSd: zeroLike(small.driftSd),
  },
  'zero drift': { ...small, driftSd: zeroLike(small.driftSd) },
  'a flight that sells out': { ...scaleMarket(small, 20), capacity: 2 },
  'one class': cut(small, 3, 1),
  'one slice': cut(small, 1, 4),
  'one cell': cut(small, 1, 1),
});

describe.each(choices)('$label', (estimator) => {
  // The start and the bound take the estimator's form too.
  const covariance = covarianceOption.parse(estimator.covariance);

  async function expectSoundLoop(market: Market, departures: number) {
    const scenario = createScenario(market, undefined, covariance);
    const replication = {
      scenario,
      names: [1],
      availability: 'interpolated' as const,
      estimators: [estimator],
    };
    const seen: Observation[] = [];
    const record = (_: number, [observation]: readonly Observation[]) =>
      void seen.push(structuredClone(observation));
    const [outcome] = await runLoop([replication], { departures, burnIn: 0 }, backend, record);
    const { bound, squaredError, revenue, expectedRevenue, perfectExpectedRevenue } = outcome;
    const accuracy = estimators[estimator.type].hasEfficiency === false ? [] : [bound, squaredError];
    const figures = [...accuracy, revenue, expectedRevenue, perfectExpectedRevenue];
    expect(figures.filter((value) => !Number.isFinite(value))).toEqual([]);
    for (const { bookings } of seen)
      expect(bookings.reduce((a, b) => a + b)).toBeLessThanOrEqual(market.capacity);
    const workspace = backend.open();
    expectSound(await learn(await estimatorFor(estimator, market, workspace), seen));
    workspace.release();
  }

  test.each(hardMarkets)('runs the loop with %s', (_, market) => expectSoundLoop(market, 30));

  test('stays finite and above the floor on random markets', () =>
    fc.assert(
      fc.asyncProperty(anyMarket, (market) => expectSoundLoop(market, 12)),
      { seed: 1, numRuns: 40 },
    ));

  test('survives 1,000 bookings where 0.1 are expected', async () => {
    const absurd = observationOf(
      [
        [0, 0, 0, 0],
        [1000, 0, 0, 0],
        [0, 0, 0, 0],
      ],
      [
        [1, 1, 1, 0],
        [0.45, 0.45, 0, 0],
        [1, 1, 1, 0],
      ],
    );
    const learner = await estimatorFor(estimator, small);
    expectSound(await learn(learner, [smallDeparture, absurd]));
    expectSound(await learn(learner, Array(10).fill(smallDeparture)));
  });

  test('goes on from a saved state as if it had never stopped', async () => {
    const stopped = await learn(await estimatorFor(estimator, small), [smallDeparture, smallDeparture]);
    const resumed = await estimatorFor(estimator, small);
    await resumed.restore!(await stopped.save!());
    for (const learner of [stopped, resumed]) {
      learner.predict?.();
      await learner.update(smallDeparture);
    }
    expectClose(resumed.estimate, stopped.estimate, 0);
  });
});
