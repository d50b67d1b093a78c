import jStat from 'jstat';
import { expect, test } from 'vitest';
import { journalLines, manifestText } from '../experiments/run-files.js';
import { small } from '../test/helpers/markets.js';
import { inventedRun, simulatedRun } from '../test/helpers/runs.js';
import { compare } from './library/compare.js';

const brief = { markets: [small], estimators: ['ukf'], replications: 4, departures: 6, burnIn: 2 };
const given = ({ summary, rows }) => ({ summary, simulations: rows });

async function compared(first, second) {
  const notices: string[] = [];
  const answer = await compare(given(first), given(second), { onNotice: (notice) => notices.push(notice) });
  const pooled = answer.differences.filter(({ market, volume }) => market === 'all' && volume === 'all');
  return { ...answer, pooled, said: notices.join('\n') };
}

test('two runs differ as the two values of one sweep do', async () => {
  const swept = await simulatedRun({ ...brief, sweep: { setting: 'capacity', values: [20, 25] } });
  const { paired, changed, pooled, said } = await compared(
    await simulatedRun({ ...brief, capacity: 20 }),
    await simulatedRun({ ...brief, capacity: 25, replications: 5, estimators: ['se', 'ukf'] }),
  );
  const [{ efficiency, expectedRevenueGapPercent, logLikelihood }] = swept.summary.differences;
  expect(pooled).toMatchObject([{ estimator: 'ukf', efficiency, expectedRevenueGapPercent, logLikelihood }]);
  expect([paired, changed.sort()]).toEqual([true, ['capacity', 'estimators', 'replications']]);
  expect(said).toMatch(/first 4 replications.*\n.*only one run has them: se/);
});

const REVENUES = [
  [90, 95, 99, 92],
  [91, 97, 100, 94, 88, 99],
];
const invented = (run: number, change = {}) =>
  inventedRun({ ...brief, replications: REVENUES[run].length, ...change }, ({ replication }) => ({
    revenue: REVENUES[run][replication],
  }));

test("with the same customers the interval is Student's for pairs, and with others it is Welch's", async () => {
  const [paired] = (await compared(invented(0), invented(1))).pooled;
  expect(paired.revenue!.mean).toBe(1.5);
  expect(paired.revenue!.high! - 1.5).toBeCloseTo((3.18245 * Math.sqrt(1 / 3)) / 2, 4);

  const apart = await compared(invented(0), invented(1, { seed: 2 }));
  const [a, b] = REVENUES.map((values) => jStat.variance(values, true) / values.length);
  const half = jStat.studentt.inv(0.975, (a + b) ** 2 / (a ** 2 / 3 + b ** 2 / 5)) * Math.sqrt(a + b);
  expect(apart.paired).toBe(false);
  expect(apart.pooled[0].revenue!.high).toBeCloseTo(jStat.mean(REVENUES[1]) - 94 + half, 3);
});

test('sweeps meet at their common values, and estimators without a namesake meet each other', async () => {
  const sweep = (values: number[]) => ({ setting: 'drift', values });
  const { pooled } = await compared(
    invented(0, { sweep: sweep([1, 2, 3]) }),
    invented(0, { estimators: ['mle'], sweep: [{ setting: 'window', values: [5] }, sweep([3, 2, 4])] }),
  );
  expect(pooled).toMatchObject(
    [3, 2].map((drift) => ({
      estimator: 'mle',
      baseline: 'ukf',
      swept: { drift, window: 5 },
      baselineSwept: { drift, window: null },
    })),
  );
});

test('it reads the files of a run, and refuses one that is unfinished or has nothing in common', async () => {
  const run = invented(0);
  const files = (rows) => ({
    summary: manifestText(run.summary.study),
    simulations: journalLines(rows).join(''),
  });
  expect(await compare(files(run.rows), given(run))).toMatchObject({ changed: [], paired: true });
  await expect(compare(given(run), files(run.rows.slice(1)))).rejects.toThrow(
    "second.simulations: holds only 3 of its study's 4",
  );
  await expect(
    compare(given(run), given(invented(0, { markets: ['domestic', 'continental'] }))),
  ).rejects.toThrow('nothing to compare');
  await expect(compare({ summary: 'a,b', simulations: 'c' }, given(run))).rejects.toThrow(
    'first.summary: is not valid JSON',
  );
});
