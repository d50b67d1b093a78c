import { expect, test } from 'vitest';
import { inventedRun } from '../test/helpers/runs.js';
import { widthOf } from './statistics/intervals.js';
import { summarize } from './summary.js';

const pooled = (rows) => rows.filter(({ market, volume }) => market === 'all' && volume === 'all');
const grid = {
  markets: ['domestic', 'continental'],
  volumes: { low: 0.6, high: 1.6 },
  estimators: ['mle', 'ukf'],
};

test('a pooled row is the mean of its cells', () => {
  const { results } = inventedRun(grid, ({ market, volume }) => ({
    squaredError: (market === 'domestic' ? 1 : 2) * (volume === 'low' ? 1 : 4),
  })).summary;
  const ukf = results.filter(({ estimator }) => estimator === 'ukf');
  expect(ukf.map(({ market, volume, efficiency }) => [market, volume, efficiency!.mean])).toEqual([
    ['all', 'all', 0.46875],
    ['all', 'low', 0.75],
    ['all', 'high', 0.1875],
    ['domestic', 'all', 0.625],
    ['continental', 'all', 0.3125],
    ['domestic', 'low', 1],
    ['domestic', 'high', 0.25],
    ['continental', 'low', 0.5],
    ['continental', 'high', 0.125],
  ]);
});

test('what a replication does to both estimators cancels, in whatever order the rows arrive', () => {
  const { summary, rows } = inventedRun(grid, ({ estimator, replication }) => ({
    expectedRevenue: 90 - replication + (estimator === 'ukf' ? 0.5 : 0),
  }));
  const minusHalf = expect.closeTo(-0.5, 9);
  expect(widthOf(summary.results[0].expectedRevenueGapPercent!)).toBeGreaterThan(1);
  expect(pooled(summary.differences)).toMatchObject([
    { estimator: 'ukf', baseline: 'mle', expectedRevenueGapPercent: { low: minusHalf, high: minusHalf } },
  ]);
  const shuffled = rows.toSorted((a, b) => ((a.index * 7) % 11) - ((b.index * 7) % 11));
  expect(summarize(summary.study, shuffled, 1)).toEqual(summary);
});

test('a sweep compares estimators at each value, and each value with the first', () => {
  const study = { ...grid, estimators: ['ukf', 'pf'], sweep: { setting: 'particles', values: [10, 20] } };
  const { differences } = inventedRun(study, ({ sweep }) => ({
    bound: sweep === null ? 1 : Number(sweep) / 40,
  })).summary;
  expect(
    pooled(differences).map((row) => [
      row.estimator,
      row.sweep,
      row.baseline,
      row.baselineSweep,
      row.efficiency.mean,
    ]),
  ).toEqual([
    ['pf', 10, 'ukf', null, -0.75],
    ['pf', 20, 'ukf', null, -0.5],
    ['pf', 20, 'pf', 10, 0.25],
  ]);
});

test.for([
  [12, 66],
  [13, 12],
])('%i estimators make %i pairs', ([count, pairs]) => {
  const estimators = Array.from({ length: count }, (_, at) => ({ type: 'se', label: `se ${at}` }));
  expect(pooled(inventedRun({ ...grid, estimators }).summary.differences)).toHaveLength(pairs);
});

test('differences are not split by more than twelve volumes', () => {
  const volumes = Object.fromEntries(Array.from({ length: 13 }, (_, at) => [`v${at}`, 1]));
  const { differences } = inventedRun({ ...grid, volumes }).summary;
  expect(differences.map(({ market, volume }) => `${market} ${volume}`)).toEqual([
    'all all',
    'domestic all',
    'continental all',
  ]);
});
