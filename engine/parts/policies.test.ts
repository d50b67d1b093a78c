import jStat from 'jstat';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { randomKey } from '../../kernels/random.js';
import { expectClose } from '../../test/helpers/close.js';
import { covarianceOf, differentiate, openCells, rates } from '../../test/helpers/dense.js';
import { estimatorFor, learn } from '../../test/helpers/estimators.js';
import { observationOf, small, smallDeparture } from '../../test/helpers/markets.js';
import { createBidPriceControl } from '../control/control.js';
import { describeDemand } from '../model/demand/demand.js';
import { policies } from './policies.js';

const demand = describeDemand(small);

async function policyOf(name: string, exploration: number) {
  const belief = (await learn(await estimatorFor('ukf', small), Array(3).fill(smallDeparture))).belief!;
  return { belief, policy: policies[name].create({ demand, belief, exploration, key: randomKey(1) }) };
}

test("Thompson's draws have the belief's mean, and its covariance scaled by the exploration", async () => {
  const { belief, policy } = await policyOf('thompson', 0.1);
  const count = 20_000;
  const sd = covarianceOf(belief).diag().map(Math.sqrt);
  const errors = new Matrix(Array.from({ length: count }, (_, departure) => [...policy.decide(departure)]))
    .subRowVector([...belief.mean])
    .divRowVector(sd)
    .div(0.1);
  const correlations = covarianceOf(belief).divRowVector(sd).divColumnVector(sd);
  expectClose(
    errors.mean('column'),
    sd.map(() => 0),
    0,
    4 / Math.sqrt(count),
  );
  expectClose(errors.transpose().mmul(errors).div(count).to1DArray(), correlations.to1DArray(), 0, 0.04);
});

test("an offer's bonus is the slope of the expected loss times the variance that its cells remove", async () => {
  const { belief, policy } = await policyOf('information', 7);
  const state = [...belief.mean];
  const covariance = covarianceOf(belief);
  const offering = (slice: number, cheapest: number) =>
    observationOf(
      [[]],
      [0, 1, 2].map((row) => [0, 1, 2, 3].map((place) => Number(row === slice && place <= cheapest))),
    );
  const revenue = (at: number[], slice: number, cheapest: number) =>
    jStat.sum(rates(small, at, offering(slice, cheapest)).map((rate, row) => rate * small.classes[row].fare));
  // The mean of max(0, −X) for X ~ N(gap, variance).
  const loss = (gap: number, variance: number) =>
    variance * jStat.normal.pdf(0, gap, Math.sqrt(variance)) -
    gap * jStat.normal.cdf(0, gap, Math.sqrt(variance));

  const decisions = [0, 1, 2].flatMap((slice) => {
    const revenues = [0, 1, 2, 3].map((cheapest) => revenue(state, slice, cheapest));
    const best = revenues.indexOf(Math.max(...revenues));
    return [best - 1, best + 1]
      .filter((rival) => rival in revenues)
      .map((rival) => {
        const slope = differentiate((at) => [revenue(at, slice, best) - revenue(at, slice, rival)], state);
        const variance = slope.mmul(covariance).dot(slope);
        const rate = differentiate(
          ([at]) => [loss(revenues[best] - revenues[rival], at)],
          [variance],
          variance / 1000,
        );
        return { spread: slope.mmul(covariance), rate: rate.get(0, 0) };
      });
  });
  const expected = Array.from({ length: 12 }, (_, cell) => {
    const seen = offering(Math.floor(cell / 4), cell % 4);
    const jacobian = differentiate((at) => rates(small, at, seen), state);
    const gains = openCells(seen).flatMap((_cell, row) => {
      const gradient = jacobian.getRowVector(row);
      const noise = rates(small, state, seen)[row] + gradient.mmul(covariance).dot(gradient);
      return decisions.map(({ spread, rate }) => (rate * spread.dot(gradient) ** 2) / noise);
    });
    return 7 * jStat.sum(gains);
  });
  expect(policy.decide(0)).toEqual(belief.mean);
  expect(Math.min(...expected)).toBeGreaterThan(0);
  expectClose(policy.bonus!, expected, 1e-4);
});

test('no bonus lifts a marginal fare above the top fare, which would sell on a full flight', () => {
  const control = createBidPriceControl(demand);
  control.optimize(demand.state, new Float64Array(12).fill(1e6));
  expect(Math.max(...control.plan.marginalFares)).toBe(small.classes[0].fare);
});
