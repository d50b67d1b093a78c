import { expect, test } from 'vitest';
import { backend } from '../../../test/helpers/estimators.js';
import { drawHistory } from '../../../test/helpers/histories.js';
import { observationOf, small } from '../../../test/helpers/markets.js';
import type { Departure } from '../../files/history/history.js';
import { parseEstimator } from '../../parts/table.js';
import { fitMarket } from '../fit/fit.js';
import { backtest, type BacktestSettings } from './backtest.js';

const choices = (...names: string[]) => names.map((name) => parseEstimator(name));
const given = { estimators: [], market: small, refit: false };
const resultsOf = async (departures: Departure[], settings: BacktestSettings) =>
  (await backtest(departures, small, settings, { backend })).results;

test('the baselines and the score agree with a calculation by hand', async () => {
  const departures = [4, 2, 6].map((count, day) => ({
    label: '',
    day,
    ...observationOf([[count, 0, 0]], [[1, 1, 0]]),
  }));
  const scored = (forecast: number) => ({
    meanDeviance: expect.closeTo((2 * (6 * Math.log(6 / forecast) - 6 + forecast) + 2 * 0.02) / 2, 12),
    meanAbsoluteError: expect.closeTo((6 - forecast + 0.02) / 2, 12),
  });
  expect(await resultsOf(departures, { ...given, train: 2 })).toEqual([
    { estimator: 'moving-average', ...scored(3) },
    { estimator: 'smoothing', ...scored(3.8) },
  ]);
  await expect(resultsOf(departures, { ...given, train: 3 })).rejects.toThrow(/`train`: 3 leaves nothing/);
});

test('no forecast depends on the departure that it is for', async () => {
  const departures = drawHistory(small, { length: 31 });
  const calibrate = async (past: readonly Departure[]) =>
    (await fitMarket(past, small, { name: 'past' }, backend)).market;
  async function errorsWith(count: number) {
    const changed = departures.with(30, { ...departures[30], bookings: new Float64Array(12).fill(count) });
    const results = await resultsOf(changed, {
      train: 20,
      refit: true,
      market: calibrate,
      estimators: choices('ukf', 'blend', 'mle'),
    });
    return results.map(({ meanAbsoluteError }) => meanAbsoluteError);
  }
  // Above every forecast, each further booking adds exactly itself to the error of one of the 11 departures.
  const [fewer, more] = [await errorsWith(500), await errorsWith(511)];
  expect(more.map((error, index) => error - fewer[index])).toEqual(Array(5).fill(expect.closeTo(1, 9)));
});
