import { expect, test } from 'vitest';
import { small } from '../test/helpers/markets.js';
import { partialSummary } from './partial-summary.js';
import { runStudy } from './run-study.js';

const base = { markets: [small], estimators: ['se', 'ukf'], replications: 3, departures: 4, burnIn: 1 };

test('gives the results of the replications that all estimators have finished', async () => {
  const { summary, simulations } = await runStudy(base);
  const two = (await runStudy({ ...base, replications: 2 })).summary;
  expect(partialSummary(summary.study, simulations.slice(0, 5), 1)).toMatchObject({
    provenance: { simulations: 4 },
    results: two.results,
    differences: two.differences,
  });
  expect(partialSummary(summary.study, simulations.slice(0, 1), 1).results).toEqual([]);
});

test('copes with any part of a sweep over several volumes', async () => {
  const sweep = { setting: 'drift', values: [1, 2] };
  const { summary, simulations } = await runStudy({ ...base, volumes: { low: 0.6, high: 1.6 }, sweep });
  // The first value is whole, and the second has its high volume alone.
  const { results } = partialSummary(
    summary.study,
    [...simulations.slice(0, 13), ...simulations.slice(18)],
    1,
  );
  const at = (all, value, volume) => all.filter((each) => each.sweep === value && each.volume === volume);
  expect(at(results, 1, 'all')).toEqual(at(summary.results, 1, 'all'));
  expect(at(results, 2, 'high')).toEqual(at(summary.results, 2, 'high'));
  expect([at(results, 2, 'high').length, at(results, 2, 'low').length]).toEqual([4, 0]);
});
