import { expect, test } from 'vitest';
import { answerOf, fromRoot, scratchFolder } from '../test/helpers/command.js';
import { readFinishedRun } from './run-folder.js';

test("the manual's estimator runs, and learns more than nothing and less than the UKF", async () => {
  const { results } = await answerOf(
    'run',
    fromRoot('examples/own-estimator/study.yaml'),
    '--out',
    scratchFolder(),
  );
  const efficiency = (label: string) => results.find(({ estimator }) => estimator === label).efficiency.mean;
  expect(efficiency('rescale')).toBeGreaterThan(efficiency('frozen'));
  expect(efficiency('rescale')).toBeLessThan(efficiency('ukf'));
});

async function gapsOfExample(name: string) {
  const out = scratchFolder();
  const { results } = await answerOf(
    'run',
    fromRoot(`examples/${name}/study.yaml`),
    '--out',
    out,
    '--workers',
    '1',
  );
  expect((await readFinishedRun(out)).summary.results).toEqual(results);
  return results
    .filter(({ market, volume }) => market === 'all' && volume === 'all')
    .map(({ expectedRevenueGapPercent }) => expectedRevenueGapPercent.mean);
}

test("the manual's model runs, and the filter that knows it loses less", async () => {
  const [right, wrong] = await gapsOfExample('own-model');
  expect(right).toBeLessThan(wrong);
});

test("the manual's control runs, and earns between bid prices and EMSR-b", async () => {
  const [bidPrices, emsr, own] = await gapsOfExample('own-control');
  expect([bidPrices < own, own < emsr]).toEqual([true, true]);
});
