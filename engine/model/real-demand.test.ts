import { expect, test } from 'vitest';
import { Random, randomKey } from '../../kernels/random.js';
import { expectClose } from '../../test/helpers/close.js';
import { backend } from '../../test/helpers/estimators.js';
import { small, smallDeparture, zeroLike } from '../../test/helpers/markets.js';
import { estimateHistory } from '../analysis/estimate/estimate.js';
import { simulateHistory } from '../analysis/simulate.js';
import { parseEstimator } from '../parts/table.js';
import { toVector } from './block.js';
import { describeDemand } from './demand/demand.js';
import { createDrift, totalSd } from './drift.js';
import { parseMarket } from './market.js';

const state = toVector(small.demand);
const stated = toVector(small.driftSd);
const weekdayFactors = [2, 1, 1, 1, 1, 0.5, 0.5];

test('correlated drift keeps each variance, and adds the shares that two parameters have in common', () => {
  const step = createDrift({ ...small, driftCorrelation: { all: 0.1, class: 0.2, slice: 0.4 } }).at(state);
  const correlation = (a: number, b: number) =>
    step.factors.reduce((sum, factor) => sum + factor[a] * factor[b], 0) / (stated[a] * stated[b]);
  expectClose(totalSd(step), stated, 1e-12);
  // With another cell, its class, its slice, its slice's volume and an elasticity; then two volumes.
  expectClose(
    [...[5, 4, 1, 12, 15].map((other) => correlation(0, other)), correlation(12, 13)],
    [0.1, 0.3, 0.5, 0.5, 0, 0.3],
    1e-12,
  );
});

test('proportional drift follows the level plus the offset, and leaves elasticities alone', () => {
  const { sd } = createDrift({ ...small, proportionalDrift: { offset: 1 } }).at(
    state.map((level) => 2 * level + 1),
  );
  expectClose(
    sd,
    stated.map((value, index) => (index < 15 ? 2 * value : value)),
    1e-12,
  );
});

test('shares of variance above 1 are refused', () => {
  expect(() => parseMarket({ ...small, driftCorrelation: { all: 0.6, class: 0.6 } })).toThrow(
    /driftCorrelation: adds up to 1.20/,
  );
});

test("a day's rate has the mean of its weekday, and the variance that Poisson counts lack", () => {
  const { effects } = describeDemand({ ...small, dispersion: 3, kFactor: 0.5, weekdayFactors });
  const random = new Random(randomKey('rates'));
  const rates = Array.from({ length: 40_000 }, () => effects.realized(state, 7, random)[12]);
  const mean = 2 * state[12];
  const moments = [rates, rates.map((rate) => (rate - mean) ** 2)].map(
    (values) => values.reduce((a, b) => a + b) / values.length,
  );
  expectClose(moments, [mean, 2 * mean + (0.5 * mean) ** 2], 0.04);
});

test('the simulator sells by weekday, from a Monday', async () => {
  const market = { ...small, capacity: 500, driftSd: zeroLike(small.driftSd), weekdayFactors };
  const { history } = await simulateHistory(
    market,
    { estimator: parseEstimator('frozen'), departures: 700, seed: 1, availability: 'exact' },
    backend,
  );
  const totals = weekdayFactors.map((_, weekday) =>
    history.departures
      .filter(({ day }) => day % 7 === weekday)
      .flatMap(({ bookings }) => [...bookings])
      .reduce((a, b) => a + b),
  );
  const mean = totals.reduce((a, b) => a + b) / 7;
  expectClose(
    totals.map((total) => total / mean),
    weekdayFactors,
    0.08,
  );
});

test('the filter weighs a count by its weekday and dispersion, as the scalar Kalman update does', async () => {
  // The two factors together double the cell on a Monday.
  const weekdayShape = Array(7).fill(Array(3).fill([1, 4, 1, 1]));
  const market = {
    ...small,
    dispersion: 3,
    kFactor: 0.5,
    weekdayFactors: weekdayFactors.with(0, 0.5),
    weekdayShape,
  };
  const departures = [{ ...smallDeparture, label: '1', day: 0 }];
  const { estimate } = await estimateHistory(
    { departures, notices: [] },
    market,
    parseEstimator('ukf'),
    backend,
  );
  const [prior, variance] = [small.demand.independent[0][1], small.priorSd!.independent[0][1] ** 2];
  const noise = 3 * 2 * prior + (0.5 * 2 * prior) ** 2;
  expect(estimate.independent[0][1]).toBeCloseTo(
    prior + ((2 * variance) / (4 * variance + noise)) * (3 - 2 * prior),
    10,
  );
});
