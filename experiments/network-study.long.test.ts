import { expect, test } from 'vitest';
import { expectClose } from '../test/helpers/close.js';
import { backend } from '../test/helpers/estimators.js';
import { alone } from '../test/helpers/networks.js';
import { runStudy } from './run-study.js';
import { average } from './statistics/intervals.js';
import { meanInterval } from './statistics/mean.js';

const run = (change: object) => runStudy({ burnIn: 5, ...change }, { backend });
const rowsOf = async (change: object) => (await run(change)).simulations;

test("beside an unused leg it sells the same, and its expected revenue meets the flight's exact one", async () => {
  const change = { estimators: ['ukf', 'independent'], replications: 30, departures: 20 };
  const [shared, flight] = [
    await rowsOf({ ...change, networks: [alone(['A', 'spare'])] }),
    await rowsOf({ ...change, networks: [alone()] }),
  ];
  expect(shared.map(({ revenue }) => revenue)).toEqual(flight.map(({ revenue }) => revenue));
  expectClose(
    shared.map((row) => row.squaredError ?? 0),
    flight.map((row) => row.squaredError ?? 0),
    1e-6,
  );
  const errors = (field: 'revenue' | 'expectedRevenue') =>
    shared.map((row, at) => row[field] / flight[at].expectedRevenue - 1);
  const squared = (values: number[]) => average(values.map((value) => value * value));
  expect(Math.abs(average(errors('expectedRevenue')))).toBeLessThan(0.002);
  expect(squared(errors('expectedRevenue'))).toBeLessThan(squared(errors('revenue')) / 10);
  // On one leg the reference prices are exact, so what the offers fall short by is the whole gap.
  const lost = average(shared.map(({ network }) => network!.markets.lostRevenue[0]));
  expectClose([lost], [average(flight.map((row) => row.perfectExpectedRevenue - row.expectedRevenue))], 0.1);
});

test('merging thin markets that are alike lowers their error, and keeps their intervals honest', async () => {
  const markets = [0.5, 0.3, 0.2, 0.2, 0.1, 0.1].map((volume, at) => ({
    market: 'domestic',
    legs: ['A'],
    volume,
    name: `M${at}`,
  }));
  const { simulations, summary } = await run({
    networks: [{ legs: [{ name: 'A', capacity: 100 }], markets }],
    estimators: ['gamma', { type: 'gamma', label: 'merged', cluster: 'alike' }],
    dissimilarity: 0,
    replications: 4,
    departures: 40,
    burnIn: 20,
  });
  const [own, merged] = ['gamma', 'merged'].map((label) =>
    simulations.filter(({ estimator }) => estimator === label),
  );
  const gains = merged.map(
    ({ groups }, at) => 1 - groups.independent.squaredError / own[at].groups.independent.squaredError,
  );
  expect(meanInterval(gains).low).toBeGreaterThan(0.1);
  expect(average(merged.map(({ coverage }) => coverage!))).toBeGreaterThan(0.93);
  expect(
    summary
      .sizes!.filter(({ estimator }) => estimator === 'merged')
      .reduce((sum, size) => sum + size.markets, 0),
  ).toBe(6);
});
