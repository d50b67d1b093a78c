import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { small } from '../test/helpers/markets.js';
import { inventedRun, simulatedRun } from '../test/helpers/runs.js';
import { drawReport } from './report/report.js';
import { parseStudy } from './study.js';
import { tidyTables } from './tidy-tables.js';

const brief = { markets: [small], estimators: ['gamma', 'se'], replications: 2, departures: 4, burnIn: 1 };
const sweep = [
  { setting: 'smoothing', values: [0.1, 0.3] },
  { setting: 'capacity', values: [10, 20, 40] },
];

test('each combination is the study with those values written in', async () => {
  const swept = await simulatedRun({ ...brief, sweep });
  expect(swept.rows).toHaveLength(2 * (3 + 6));
  const plain = await simulatedRun({
    ...brief,
    markets: [{ ...small, capacity: 20 }],
    estimators: ['gamma', { type: 'se', smoothing: 0.3 }],
  });
  const chosen = swept.rows.filter((row) => row.swept!.capacity === 20 && row.swept!.smoothing !== 0.1);
  expect(chosen.map(({ curves }) => curves)).toEqual(plain.rows.map(({ curves }) => curves));
});

// The gap is 10 times the smoothing, plus a tenth of the capacity.
const { summary, rows } = inventedRun({ ...brief, sweep }, ({ swept }) => ({
  expectedRevenue: 100 - 10 * Number(swept!.smoothing) - Number(swept!.capacity) / 10,
}));

test('estimators are compared at the same values, and each with itself along one setting at a time', () => {
  const gaps = parse(tidyTables(summary, rows)['differences.csv'], { columns: true, cast: true }).filter(
    (row) => row.market === 'all' && row.volume === 'all' && row.measure === 'expectedRevenueGapPercent',
  );
  const against = gaps.filter(({ estimator, baseline }) => estimator !== baseline);
  expect(against.map((row) => [row.capacity - row.baselineCapacity, row.baselineSmoothing])).toEqual(
    Array(6).fill([0, '']),
  );
  // Two for gamma; for se, two at each smoothing and one at each capacity.
  expect(gaps).toHaveLength(6 + 2 + 4 + 3);
  for (const row of gaps) {
    expect(row.mean).toBeCloseTo(
      10 * (row.smoothing - row.baselineSmoothing) + (row.capacity - row.baselineCapacity) / 10,
    );
  }
});

test('every table has a column for each setting, and figures show both', () => {
  for (const text of Object.values(tidyTables(summary, rows)))
    expect(text.split('\n')[0]).toContain(',smoothing,capacity,');
  const { svg } = drawReport(summary, rows).figures.find(
    ({ name }) => name === 'sweep-revenue-gap-by-setting-2',
  )!;
  expect(svg.markup.match(/capacity \d+/g)).toEqual(['capacity 10', 'capacity 20', 'capacity 40']);
});

const many = (setting: string) => ({ setting, values: Array.from({ length: 100 }, (_, at) => at + 1) });

test.each([
  [{ sweep: [sweep[1], sweep[1]] }, 'sweep[1]: "capacity" stands twice'],
  [
    { sweep: [sweep[0], { setting: 'capacity', values: [0.5] }] },
    'sweep[1].values[0]: must be a whole number',
  ],
  [{ sweep: [{ setting: 'drift' }] }, 'sweep[0].values: is missing'],
  [{ sweep: { setting: 'drift' } }, 'sweep.values: is missing'],
  [{ sweep: ['capacity', 'drift', 'assumedDrift'].map(many) }, 'makes 1000000 combinations'],
  [{ markets: [], networks: ['hub'], sweep }, 'legs have their own seats'],
])('refuses case %#', (change, message) => {
  expect(() => parseStudy({ ...brief, ...change })).toThrow(message);
});
