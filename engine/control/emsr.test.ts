import jStat from 'jstat';
import { expect, test } from 'vitest';
import { expectClose } from '../../test/helpers/close.js';
import { referenceJson, small } from '../../test/helpers/markets.js';
import { describeDemand } from '../model/demand/demand.js';
import { parseMarket, scaleMarket } from '../model/market.js';
import { controls } from '../parts/controls.js';
import { normalQuantile, protectionLevels } from './protection-levels.js';

function planOf(control: string, market = parseMarket(referenceJson('fiig.json'))) {
  const demand = describeDemand(market);
  const { plan, optimize } = controls[control].create(demand);
  optimize(demand.state);
  return plan;
}

test.each([
  ['emsr-b', [0, 20, 35, 54, 80, 117]],
  ['emsr-b-transformed', [0, 35, 52, 84, Infinity, Infinity]],
])('%s gives the protection levels of Fiig et al.', (control, printed) => {
  const variances = Float64Array.from([11.2, 6.6, 7.7, 8.9, 10.4, 12], (sd) => sd * sd);
  const levels = new Float64Array(6);
  protectionLevels(planOf(control), variances, 6, levels);
  expect([...levels]).toEqual(printed);
});

test.each(['emsr-b', 'emsr-b-transformed'])(
  '%s opens a class while the seats left exceed its level for the demand still to come',
  (control) => {
    const market = { ...scaleMarket(small, 2), capacity: 60 };
    const { marginalFares, marginalDemand, bidPrices } = planOf(control, market);
    const products = [...marginalFares].map((fare, cell) => ({ fare, mean: marginalDemand[cell], cell }));
    const levels = products.map(({ fare, cell }) => {
      const dearer = products.slice(cell - (cell % 4)).filter((other) => other.fare > fare);
      const mean = jStat.sum(dearer.map((other) => other.mean));
      const meanFare = jStat.sum(dearer.map((other) => other.mean * other.fare)) / mean;
      if (fare === 0) return Infinity;
      return mean > 0 ? Math.round(jStat.normal.inv(1 - fare / meanFare, mean, Math.sqrt(mean))) : 0;
    });
    expect(new Set(levels.filter((level) => level > 0 && level < 60)).size).toBeGreaterThan(3);
    for (const { fare, cell } of products) {
      const prices = [...bidPrices!].slice(60 * Math.floor(cell / 4)).slice(0, 60);
      expect(prices.map((price) => fare > price)).toEqual(prices.map((_, at) => at + 1 > levels[cell]));
    }
  },
);

test('the normal quantile keeps its stated error', () => {
  const probabilities = [1e-12, 1e-4, 0.025, 1 / 6, 0.49, 0.5, 0.7, 0.999];
  const expected = probabilities.map((probability) => jStat.normal.inv(probability, 0, 1));
  expectClose(probabilities.map(normalQuantile), expected, 0, 4.5e-4);
});
