import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runEstimateJob } from '../engine/analysis/estimate/estimate.js';
import { readHistory } from '../engine/files/history/read.js';
import { readState } from '../engine/files/state.js';
import { expectClose } from '../test/helpers/close.js';
import { fromRoot } from '../test/helpers/command.js';
import { backend } from '../test/helpers/estimators.js';
import { bytesOf, smallCsv } from '../test/helpers/histories.js';
import { referenceJson, small } from '../test/helpers/markets.js';
import { runStudy } from './run-study.js';

const { study, rows } = referenceJson('first-release-study.json');

test('with a dense covariance, a study gives the results of the first release digit for digit', async () => {
  expect((await runStudy({ ...study, covariance: 'dense' })).simulations).toMatchObject(rows);
});

test('with a low-rank one, it meets the same first error and customers, and comes close', async () => {
  const found = (await runStudy({ ...study, covariance: 'low-rank' })).simulations;
  expect(found[0].bound).not.toBe(rows[0].bound);
  for (const measure of ['bound', 'squaredError', 'expectedRevenue'] as const) {
    const [now, before] = [found, rows as typeof found].map((list) => list.map((row) => row[measure]!));
    expectClose(now, before, 1e-3);
  }
});

// Saved after the first four departures. These files never change: every release must go on from them.
test.each(readdirSync(fromRoot('test/fixtures/state-beliefs')))('the state %s still opens', async (name) => {
  const { departures } = await readHistory(bytesOf(smallCsv), small);
  const { estimator: choice, lines } = await readState(
    readFileSync(fromRoot(`test/fixtures/state-beliefs/${name}`)),
  );
  const job = { market: small, choice, departures };
  const resumed = await runEstimateJob({ ...job, resume: { line: lines.get('')! } }, backend);
  expect(resumed.skipped).toBe(4);
  expectClose(resumed.estimate, (await runEstimateJob(job, backend)).estimate, 1e-6);
});
