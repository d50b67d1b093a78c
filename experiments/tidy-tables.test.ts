import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { fromRoot } from '../test/helpers/command.js';
import { small } from '../test/helpers/markets.js';
import { runStudy } from './run-study.js';
import { tidyTables } from './tidy-tables.js';

const { summary, simulations } = await runStudy({
  markets: [small],
  estimators: ['ukf', { type: 'independent', label: '=1+1' }],
  replications: 3,
  departures: 203,
  burnIn: 0,
});
const tables = Object.fromEntries(
  Object.entries(tidyTables(summary, simulations)).map(([name, text]) => [
    name,
    parse(text, { columns: true, cast: true }),
  ]),
);

test('results and differences hold the figures of the summary, and names stay text', () => {
  const pooled = (name: string) =>
    tables[name].filter(({ market, volume }) => market === 'all' && volume === 'all');
  const [ukf] = summary.results;
  expect(pooled('results.csv')).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ estimator: 'ukf', measure: 'efficiency', ...ukf.efficiency }),
      expect.objectContaining({ estimator: 'ukf', measure: 'loadFactor', mean: ukf.loadFactor, low: '' }),
    ]),
  );
  expect(pooled('differences.csv')[0]).toMatchObject({
    estimator: "'=1+1",
    baseline: 'ukf',
    measure: 'revenueGapPercent',
    ...summary.differences[0].revenueGapPercent,
  });
});

test('a curve, weighted by its departures, averages to the mean of its simulations', () => {
  const points = tables['curves.csv'].filter(({ estimator }) => estimator === 'ukf');
  const rows = simulations.filter(({ estimator }) => estimator === 'ukf');
  expect(points.at(-1)).toMatchObject({ departure: 202, departures: 2 });
  for (const curve of ['bound', 'squaredError', 'revenue']) {
    const ofCurve = points.reduce((sum, point) => sum + (point[curve] * point.departures) / 203, 0);
    expect(ofCurve / rows.reduce((sum, row) => sum + row[curve] / 3, 0)).toBeCloseTo(1, 4);
  }
});

test('the manual explains every column and every measure', () => {
  const manual = readFileSync(fromRoot('docs/studies.md'), 'utf8');
  const names = Object.values(tables).flatMap((rows) => [
    ...Object.keys(rows[0]),
    ...rows.map((row) => row.measure),
  ]);
  expect([...new Set(names)].filter((name) => name && !manual.includes(`\`${name}\``))).toEqual([]);
});
