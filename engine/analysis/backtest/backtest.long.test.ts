import { expect, test } from 'vitest';
import { backend } from '../../../test/helpers/estimators.js';
import { drawHistory } from '../../../test/helpers/histories.js';
import { small } from '../../../test/helpers/markets.js';
import type { Departure } from '../../files/history/history.js';
import { scaleMarket } from '../../model/market.js';
import { parseEstimator } from '../../parts/table.js';
import { fitMarket } from '../fit/fit.js';
import { backtest } from './backtest.js';

test.each([
  ['steady', 1, () => 1],
  ['sparse', 0.02, () => 1],
  ['dense, noisy and growing', 10, (day, _, random) => (Math.exp(day / 80) * random.gamma(10)) / 10],
  [
    'seasonal',
    3,
    (day, cell, random) => (Math.exp(Math.sin(day / 15 + (cell % 4) / 2)) * random.gamma(3)) / 3,
  ],
  ['differently weekly', 3, (day, cell) => (day % 7 < 5 === cell % 4 < 2 ? 1.3 : 0.4)],
  ['collapsing', 2, (day) => (day < 90 ? 1 : 0.15)],
])('calibrated on its past alone, blend beats both baselines on %s demand', async (_, volume, factor) => {
  const departures = drawHistory(scaleMarket(small, volume), { length: 200, factor });
  const calibrate = async (past: readonly Departure[]) =>
    (await fitMarket(past, small, { name: 'past' }, backend)).market;
  const [blend, ...baselines] = (
    await backtest(
      departures,
      small,
      {
        train: 50,
        refit: true,
        market: calibrate,
        estimators: [parseEstimator('blend')],
      },
      { backend },
    )
  ).results;
  expect(blend.meanDeviance).toBeLessThan(Math.min(...baselines.map(({ meanDeviance }) => meanDeviance)));
});
