import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { expectClose } from '../../test/helpers/close.js';
import { fromRoot } from '../../test/helpers/command.js';
import { backend } from '../../test/helpers/estimators.js';
import { bytesOf, smallCsv } from '../../test/helpers/histories.js';
import { small, smallWithoutVolumes } from '../../test/helpers/markets.js';
import { runEstimateJob } from '../analysis/estimate/estimate.js';
import { estimators, parseEstimator } from '../parts/table.js';
import { readHistory } from './history/read.js';
import { readState, writeState } from './state.js';

const { departures } = await readHistory(bytesOf(smallCsv), small);
const fixture = (name: string) => readFileSync(fromRoot(`test/fixtures/state-1/${name}`), 'utf8');

async function resume(state: string, market = small, later = departures) {
  const { estimator: choice, lines } = await readState(bytesOf(state), 'state.jsonl');
  return runEstimateJob(
    { market, choice, departures: later, resume: { line: lines.get('')!, source: 'state.jsonl' } },
    backend,
  );
}

test.each([
  ...Object.keys(estimators).map((name) => [name, 'with', small] as const),
  ['blend', 'without', smallWithoutVolumes] as const,
])('%s goes on from a saved state exactly as in one pass, %s volumes', async (name, _, plain) => {
  const market = {
    ...plain,
    closureFeedback: 1,
    proportionalDrift: { offset: 0.2 },
    driftCorrelation: { class: 0.4 },
    kFactor: 0.2,
    weekdayFactors: [2, 1, 1, 0.5, 1, 1, 1],
  };
  const job = { market, choice: parseEstimator(name), departures };
  const { line } = await runEstimateJob({ ...job, departures: departures.slice(0, 4), save: true }, backend);
  const state = [...writeState({ estimator: job.choice, lines: new Map([['', line!]]) })].join('');
  expect(await resume(state, market, departures.slice(4))).toEqual(await runEstimateJob(job, backend));
});

// Saved after the first four departures. These files never change: every release must go on from them.
test.each(readdirSync(fromRoot('test/fixtures/state-1')))(
  '%s of format version 1 still opens',
  async (name) => {
    const { estimator: choice } = await readState(bytesOf(fixture(name)));
    const resumed = await resume(fixture(name));
    expect(resumed).toMatchObject({ skipped: 4, departures: 6 });
    // Particles depend on how random numbers are drawn, which a release may change.
    const tolerance = 'particles' in choice ? [1, 1] : [1e-6, 0];
    expectClose(
      resumed.estimate,
      (await runEstimateJob({ market: small, choice, departures }, backend)).estimate,
      tolerance[0],
      tolerance[1],
    );
  },
);

test('a state of blend that holds no smoothing opens whole, and goes on', async () => {
  const state = readFileSync(fromRoot('test/fixtures/state-1-blend-without-volumes.jsonl'), 'utf8');
  const opened = await resume(state, smallWithoutVolumes, []);
  // As the release that saved it estimated them.
  expectClose(
    opened.estimate.slice(0, 3),
    [0.9010003569165461, 1.5629100923641255, 1.922010124671889],
    1e-12,
  );
  const resumed = await resume(state, smallWithoutVolumes);
  expect(resumed).toMatchObject({ skipped: 4, departures: 6 });
  expect(resumed.estimate[2]).toBeGreaterThan(opened.estimate[2]);
});

test.each([
  [
    fixture('ukf.jsonl').replace('"formatVersion":1', '"formatVersion":2'),
    /newer fareloop, in format version 2/,
  ],
  [fixture('ukf.jsonl').split('\n')[0], /damaged: it holds 0 of its 1 markets/],
  [fixture('ukf.jsonl').slice(0, -100), /damaged/],
  [fixture('ukf.jsonl').replace('"Y"', '"F"'), /saved for a market with classes \["F"/],
  [fixture('ukf.jsonl').replace(/"label":"2026[^"]*"/, '"label":"4"'), /use dates in both, or numbers/],
  [smallCsv, /state.jsonl: is not a state/],
])('refuses a state that it cannot go on from (%#)', async (state, message) => {
  await expect(resume(state)).rejects.toThrow(message);
});
