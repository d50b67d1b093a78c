import { expect, test } from 'vitest';
import { parseNetwork, resolveNetwork } from '../../../experiments/networks.js';
import { average } from '../../../experiments/statistics/intervals.js';
import { backend } from '../../../test/helpers/estimators.js';
import { small } from '../../../test/helpers/markets.js';
import { optimizeNetwork } from './optimize-network.js';
import { problemOfNetwork } from './problem.js';

/** One market that takes all of so many equal legs. */
async function throughFlight(legs, capacity, trip, control, runs) {
  const names = Array.from({ length: legs }, (_, leg) => `L${leg}`);
  const network = { legs: names.map((name) => ({ name, capacity })), markets: [{ ...trip, legs: names }] };
  const problem = await problemOfNetwork(resolveNetwork(parseNetwork(network)), backend);
  const plan = await optimizeNetwork(problem, { control, runs, resolves: 0, seed: 1 }, backend);
  return { ...plan, revenue: average([...plan.simulated.revenues]) };
}

test.each([
  [2, 100, { market: 'domestic', volume: 5 }],
  [6, 10, { market: small }],
])('%i legs that carry the same passengers earn what one flight does', async (legs, capacity, trip) => {
  // On one leg the dynamic program is optimal, and the customers are the same.
  const flight = await throughFlight(1, capacity, trip, 'iterated', 50);
  const { revenue } = await throughFlight(legs, capacity, trip, 'iterated', 50);
  expect(revenue / flight.revenue).toBeCloseTo(1, 3);
});

test('lp sells the top fare when that is the dual', async () => {
  const { revenue, upperBound, linearProgram } = await throughFlight(
    1,
    10,
    { market: 'domestic' },
    'lp',
    200,
  );
  expect(linearProgram.bound).toBeCloseTo(10 * 429, 3);
  expect(revenue).toBeGreaterThan(0.95 * upperBound);
});
