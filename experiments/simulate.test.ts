import { expect, test } from 'vitest';
import { backend } from '../test/helpers/estimators.js';
import { small } from '../test/helpers/markets.js';
import { batchSimulations } from './batches.js';
import { planStudy } from './plan.js';
import { runSimulations } from './simulate.js';
import { parseStudy } from './study.js';

const base = {
  markets: [small],
  volumes: { low: 0.6, high: 1.6 },
  replications: 2,
  departures: 10,
  burnIn: 5,
};

async function rowsOf(change: object, batchSize: number | null) {
  const study = parseStudy({ ...base, ...change });
  const plan = planStudy(study);
  const rows = [];
  for (const batch of batchSize ? batchSimulations(plan, batchSize) : plan.map((one) => [one])) {
    rows.push(
      ...(await runSimulations(
        study,
        batch.map(({ index }) => index),
        backend,
      )),
    );
  }
  return rows.map((row) => ({ ...row, index: 0, estimatorSeconds: 0 }));
}

const estimators = ['ukf', { type: 'pf', particles: 30 }, 'independent'];

test('a row is the same alone, with its replication, and in lockstep with others', async () => {
  const alone = await rowsOf({ estimators }, null);
  expect(await rowsOf({ estimators }, 1)).toEqual(alone);
  expect(await rowsOf({ estimators }, 100)).toEqual(alone);
});

test("adding an estimator changes nobody else's rows, and all meet the same customers", async () => {
  const rows = await rowsOf({ estimators: ['mle', ...estimators] }, 1);
  expect(rows.filter(({ estimator }) => estimator !== 'mle')).toEqual(await rowsOf({ estimators }, 1));
  expect(new Set(rows.map(({ perfectRevenue }) => perfectRevenue)).size).toBe(4);
});

test('without drift the forecast is perfect, and loses nothing', async () => {
  for (const row of await rowsOf({ estimators: ['frozen', 'ukf', 'mle', 'gamma'], drift: 0 }, 1)) {
    expect(row).toMatchObject({
      squaredError: 0,
      bound: 0,
      revenue: row.perfectRevenue,
      expectedRevenue: row.perfectExpectedRevenue,
    });
  }
});

test('a swept value gives the rows of a study with that setting', async () => {
  const swept = await rowsOf(
    { estimators: ['ukf', 'pf'], sweep: { setting: 'particles', values: [10, 30] } },
    1,
  );
  const plain = await rowsOf({ estimators: estimators.slice(0, 2) }, 1);
  expect(swept.filter(({ sweep }) => sweep !== 10).map((row) => ({ ...row, sweep: null }))).toEqual(plain);
});
