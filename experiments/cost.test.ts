import { expect, test } from 'vitest';
import { scaleMarket } from '../engine/model/market.js';
import { parseEstimator } from '../engine/parts/table.js';
import { simulationCost } from './cost.js';
import { resolveMarket } from './markets.js';

const ukf = parseEstimator('ukf');
const domestic = resolveMarket('domestic');

test('a crowded flight is planned by its seats times its customers', () => {
  const seconds = (capacity: number, volume: number) =>
    simulationCost({ departures: 100 }, { ...scaleMarket(domestic, volume), capacity }, ukf).seconds;
  expect(seconds(4000, 100) / seconds(2000, 100)).toBeCloseTo(2, 0);
  expect(seconds(4000, 400) / seconds(1000, 100)).toBeGreaterThan(14);
});

test('the dense covariance is planned as slower and larger', () => {
  const [dense, auto] = ['dense', 'auto'].map((covariance) =>
    simulationCost({ departures: 100, covariance }, domestic, ukf),
  );
  expect(dense.seconds).toBeGreaterThan(2 * auto.seconds);
  expect(dense.bytes).toBeGreaterThan(2 * auto.bytes);
});
