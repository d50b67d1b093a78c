import { expect, test } from 'vitest';
import { Random, randomKey } from '../../kernels/random.js';
import { expectClose } from '../../test/helpers/close.js';
import { NORMAL_95 } from '../support/normal.js';
import { clusterEstimates } from './cluster.js';

const LEVELS = 60;
const SIZES = [8, 1, 0.5, 0.5, 0.3, 0.2];
const rising = (index: number) => (index < LEVELS ? 1 + index / 20 : 2);
const falling = (index: number) => (index < LEVELS ? 4 - index / 20 : 2);

/** Markets of one shape and many sizes, whose errors share half their variance. */
function family(random: Random, shape = rising, scatter = 0) {
  const lag = Array.from({ length: LEVELS + 3 }, () => random.normal());
  return SIZES.map((size) => {
    const centre = Float64Array.from(lag, (_, index) => shape(index) * (index < LEVELS ? size : 1));
    const truth = centre.map((value) => value * (1 + scatter * random.normal()));
    const sd = centre.map((value) => (0.1 * value) / size ** 0.25);
    const estimate = truth.map(
      (value, index) => value + sd[index] * Math.SQRT1_2 * (lag[index] + random.normal()),
    );
    return {
      truth,
      estimate,
      variances: sd.map((value) => value * value),
      model: { levelSize: LEVELS },
      layout: '',
    };
  });
}

const level = ({ estimate }: { estimate: Float64Array }) =>
  estimate.subarray(0, LEVELS).reduce((sum, value) => sum + value);

test('markets of one shape find each other whatever their sizes, and each keeps its level', () => {
  const random = new Random(randomKey('families'));
  const markets = [...family(random), ...family(random, falling)];
  const levels = markets.map(level);
  const clusters = clusterEstimates(markets, 'alike').map((places) => places.toSorted((a, b) => a - b));
  expect(clusters.sort((a, b) => a[0] - b[0])).toEqual([
    [0, 1, 2, 3, 4, 5],
    [6, 7, 8, 9, 10, 11],
  ]);
  expectClose(markets.map(level), levels, 1e-12);
});

test('a market with other elasticities, or other slices, stays as it is', () => {
  const markets = family(new Random(randomKey('apart')));
  markets[1].estimate.fill(4, LEVELS);
  markets[2].layout = 'other';
  const before = structuredClone(markets);
  expect(clusterEstimates(markets, 'alike').filter(({ length }) => length === 1)).toEqual([[1], [2]]);
  for (const place of [1, 2]) {
    expectClose(markets[place].estimate, before[place].estimate, 1e-12);
    expectClose(markets[place].variances, before[place].variances, 1e-12);
  }
});

test('merging all gives each market the variance-weighted mean of the elasticities', () => {
  const markets = [
    [1, 3, 2, 0.01],
    [30, 10, 3, 0.04],
  ].map(([first, second, elasticity, variance]) => ({
    estimate: Float64Array.of(first, second, elasticity),
    variances: Float64Array.of(first, first, variance),
    model: { levelSize: 2 },
    layout: '',
  }));
  clusterEstimates(markets, 'all');
  expectClose(
    markets.map(({ estimate }) => estimate[2]),
    [2.2, 2.2],
    1e-12,
  );
});

test.each([
  ['alike', 0],
  ['alike', 0.05],
  ['alike', 0.1],
  ['alike', 0.3],
  ['all', 0],
  ['all', 0.3],
] as const)(
  'under %s, with a scatter of %d, the intervals hold the shapes and the elasticities',
  (kind, scatter) => {
    const random = new Random(randomKey('coverage'));
    const [held, all] = [
      [0, 0],
      [0, 0],
    ];
    for (let draw = 0; draw < 200; draw++) {
      const markets = family(random, rising, scatter);
      clusterEstimates(markets, kind);
      for (const { truth, estimate, variances } of markets) {
        for (let index = 0; index < truth.length; index++) {
          all[Number(index >= LEVELS)]++;
          if (Math.abs(estimate[index] - truth[index]) < NORMAL_95 * Math.sqrt(variances[index]))
            held[Number(index >= LEVELS)]++;
        }
      }
    }
    // A scatter is never estimated below 0, so where there is none the intervals are a little wide.
    for (const [part, count] of held.entries()) {
      expect(count / all[part]).toBeGreaterThan(0.925);
      expect(count / all[part]).toBeLessThan(0.99);
    }
  },
);
