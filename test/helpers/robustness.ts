import { EigenvalueDecomposition } from 'ml-matrix';
import { expect } from 'vitest';
import { FLOOR } from '../../kernels/floor.js';
import type { Observation } from '../../kernels/observation.js';
import { covarianceOf } from './dense.js';
import { backend, estimatorFor, learn, variancesOf } from './estimators.js';
import type { Market } from '../../engine/model/market-fields.js';
import { estimators, parseEstimator } from '../../engine/parts/table.js';
import { runLoop } from '../../engine/simulation/loop.js';
import { createScenario } from '../../engine/simulation/scenario.js';
import { covarianceOption } from '../../engine/inference/belief/form.js';
import type { Estimator } from '../../engine/inference/estimator.js';
import type { EstimatorChoice } from '../../engine/parts/choice.js';

/** Every built-in estimator, and the options that change how one computes. */
export const choices = [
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

export function expectSound(estimator: Estimator) {
  expect([...estimator.estimate].filter((value) => !(value >= FLOOR && value < Infinity))).toEqual([]);
  const variances = estimator.variances ? [...variancesOf(estimator)] : [];
  expect(variances.filter((value) => !(value >= 0 && value < Infinity))).toEqual([]);
  if (!estimator.posterior) return;
  const { realEigenvalues } = new EigenvalueDecomposition(covarianceOf(estimator.posterior), {
    assumeSymmetric: true,
  });
  expect(Math.min(...realEigenvalues)).toBeGreaterThanOrEqual(-1e-10 * Math.max(...realEigenvalues));
}

export async function expectSoundLoop(estimator: EstimatorChoice, market: Market, departures: number) {
  // The start and the bound take the estimator's form too.
  const covariance = covarianceOption.parse(estimator.covariance);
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
