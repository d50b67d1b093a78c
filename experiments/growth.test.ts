import { expect, test } from 'vitest';
import { small } from '../test/helpers/markets.js';
import { simulatedRun } from '../test/helpers/runs.js';
import { carryRows, obstaclesToGrowth, renumbering } from './growth.js';
import { parseStudy } from './study.js';

const first = {
  markets: [small],
  estimators: ['ukf', { type: 'pf', particles: 50 }],
  sweep: [
    { setting: 'capacity', values: [20] },
    { setting: 'particles', values: [50] },
  ],
  replications: 2,
  departures: 5,
  burnIn: 2,
};

test('the rows of a study are those that it has after growing in every way, under their new numbers', async () => {
  const before = await simulatedRun(first);
  const after = await simulatedRun({
    ...first,
    markets: [{ ...small, name: 'other' }, small],
    volumes: { low: 0.5, medium: 1 },
    estimators: [{ type: 'gamma', pool: 2 }, ...first.estimators.toReversed()],
    sweep: [
      { setting: 'capacity', values: [10, 20] },
      { setting: 'particles', values: [20, 50] },
    ],
    replications: 3,
  });
  const carried = carryRows(before.summary.study, after.summary.study, before.rows);
  expect(carried).toHaveLength(4);
  for (const row of carried)
    expect(after.rows[row.index]).toEqual({ ...row, estimatorSeconds: expect.any(Number) });
  expect(() => carryRows(after.summary.study, before.summary.study, [])).toThrow('replications: differs');
  expect(after.rows.map(renumbering(before.summary.study)).filter(Boolean)).toHaveLength(4);
});

test.each([
  [{ replications: 1 }, ['replications']],
  [{ estimators: ['ukf', { type: 'pf', particles: 51 }] }, ['estimators']],
  [{ markets: [{ ...small, capacity: 7 }] }, ['markets']],
  [{ volumes: { medium: 2 } }, ['volumes']],
  [{ sweep: first.sweep.toReversed() }, ['sweep']],
  [{ sweep: undefined }, ['sweep']],
  [{ seed: 2, departures: 6, drift: 2 }, ['departures', 'seed', 'drift']],
])('a run does not grow into a study with %j', (change, fields) => {
  expect(obstaclesToGrowth(parseStudy(first), parseStudy({ ...first, ...change }))).toEqual(fields);
});
