import { expect, test } from 'vitest';
import { Random, randomKey } from '../../kernels/random.js';
import { expectClose } from '../../test/helpers/close.js';
import { openCells, rates } from '../../test/helpers/dense.js';
import { estimatorFor, learn, openWorkspace, variancesOf } from '../../test/helpers/estimators.js';
import { small, smallDeparture } from '../../test/helpers/markets.js';
import { scaleBlock, toVector } from '../model/block.js';
import { describeDemand } from '../model/demand/demand.js';
import { hybrid, HybridModel } from '../model/demand/hybrid.js';
import type { Market } from '../model/market-fields.js';
import { createEstimator } from '../parts/create-estimator.js';
import { parseEstimator } from '../parts/table.js';
import { diagonalUncertainty } from './belief/uncertainty.js';

/** An estimator of the hybrid model that is told only h and its Jacobian. */
function generalEstimator(choice: unknown, market: Market) {
  const model = new HybridModel(market);
  const create = () => ({
    ...model,
    hybrid: undefined,
    expect: model.expect.bind(model),
    linearize: model.linearize.bind(model),
  });
  const demand = describeDemand(market, { ...hybrid, create });
  return createEstimator(parseEstimator(choice), demand, {
    initialEstimate: demand.state,
    uncertainty: diagonalUncertainty(demand.priorSd!),
    workspace: openWorkspace(),
    key: randomKey(1),
  });
}

test('Fisher scoring finds the mode that the arrow solve finds', async () => {
  const departures = Array(5).fill(smallDeparture);
  const general = await learn(await generalEstimator('mle', small), departures);
  expectClose(general.estimate, (await learn(await estimatorFor('mle', small), departures)).estimate, 1e-5);
});

const sd = scaleBlock(small.demand, 0.12, 0.08);
const market = { ...small, priorSd: sd, driftSd: sd };

/** The posterior after a step of drift between two departures, by plain importance sampling from the prior. */
const posterior = (() => {
  const random = new Random(randomKey('reference'));
  const steps = toVector(sd);
  const step = (from: number[]) => from.map((value, index) => value + steps[index] * random.normal());
  const bookings = openCells(smallDeparture).map((cell) => smallDeparture.bookings[cell]);
  const likelihood = (at: number[]) =>
    rates(small, at, smallDeparture).reduce(
      (product, rate, row) => product * rate ** bookings[row] * Math.exp(-rate),
      1,
    );
  const draws = Array.from({ length: 60_000 }, () => {
    const first = step([...toVector(small.demand)]);
    const second = step(first);
    return { second, weight: likelihood(first) * likelihood(second) };
  });
  const expected = (of: (state: number[]) => number) =>
    draws.reduce((sum, { second, weight }) => sum + weight * of(second), 0);
  const total = expected(() => 1);
  const mean = steps.map((_, index) => expected((state) => state[index]) / total);
  return {
    mean,
    sd: mean.map((centre, index) => Math.sqrt(expected((state) => (state[index] - centre) ** 2) / total)),
  };
})();

test.each([
  ['guided', 'multinomial', 1],
  ['guided', 'systematic', 0],
  ['prior', 'systematic', 1],
])('the general cloud finds the posterior: %s, %s below %s', async (proposal, resampling, resampleBelow) => {
  const choice = { type: 'pf', particles: 40_000, proposal, resampling, resampleBelow };
  const filter = await learn(await generalEstimator(choice, market), [smallDeparture, smallDeparture]);
  const errors = filter.estimate.map((value, index) => (value - posterior.mean[index]) / posterior.sd[index]);
  expectClose(
    errors,
    errors.map(() => 0),
    0,
    0.06,
  );
  expectClose(variancesOf(filter).map(Math.sqrt), posterior.sd, 0.05);
});

test('the guided proposal keeps more particles alive than the prior', async () => {
  const [guided, prior] = await Promise.all(
    ['guided', 'prior'].map(async (proposal) => {
      const filter = await generalEstimator({ type: 'pf', proposal, resampleBelow: 1 }, market);
      return (await learn(filter, [smallDeparture, smallDeparture])).health!.effectiveSize;
    }),
  );
  expect(guided).toBeGreaterThan(1.2 * prior);
});
