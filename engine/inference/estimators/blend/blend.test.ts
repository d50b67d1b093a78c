import { expect, test } from 'vitest';
import { expectClose } from '../../../../test/helpers/close.js';
import { backend, estimatorFor, learn, variancesOf } from '../../../../test/helpers/estimators.js';
import { drawHistory } from '../../../../test/helpers/histories.js';
import { small, smallWithoutVolumes, zeroLike } from '../../../../test/helpers/markets.js';
import { runEstimateJob } from '../../../analysis/estimate/estimate.js';
import { scaleMarket } from '../../../model/market.js';
import { parseEstimator } from '../../../parts/table.js';

test('with one speed of drift it is the UKF', async () => {
  const departures = drawHistory(small, { length: 20, closures: true });
  const blend = await learn(await estimatorFor({ type: 'blend', range: 1 }, small), departures);
  const ukf = await learn(await estimatorFor('ukf', small), departures);
  expectClose(blend.estimate, ukf.estimate, 1e-12);
  expectClose(variancesOf(blend), variancesOf(ukf), 1e-12);
});

test('it follows a jump that the stated drift does not allow for sooner than the UKF', async () => {
  const market = scaleMarket(small, 10, 0.3);
  const departures = drawHistory(market, { length: 50, factor: (day) => (day < 40 ? 1 : 2) });
  async function errorOf(name: string) {
    const { estimate } = await learn(await estimatorFor(name, market), departures);
    return Math.abs(estimate[1] - 2 * market.demand.independent[0][1]);
  }
  expect(await errorOf('blend')).toBeLessThan(0.6 * (await errorOf('ukf')));
});

test.each([{}, { dispersion: 2, kFactor: 0.1 }])(
  'without volumes it turns to exponential smoothing where its filters fail, in a market with %o',
  async (noise) => {
    // The filters are sure of a constant demand, which then grows.
    const sure = { ...scaleMarket(smallWithoutVolumes, 100), ...noise };
    const market = { ...sure, driftSd: zeroLike(sure.demand), priorSd: zeroLike(sure.demand) };
    const departures = drawHistory(market, { length: 40, factor: (day) => 2 + day / 10 });
    const smoothed = departures.reduce(
      (levels, { bookings }) => levels.map((level, cell) => 0.9 * level + 0.1 * bookings[cell]),
      market.demand.independent.flat(),
    );
    const { estimate } = await runEstimateJob(
      { market, choice: parseEstimator('blend'), departures },
      backend,
    );
    expectClose(estimate.slice(0, 12), smoothed, 1e-6);
  },
);
