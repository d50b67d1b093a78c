import jStat from 'jstat';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { randomKey } from '../../kernels/random.js';
import { expectClose } from '../../test/helpers/close.js';
import { covarianceOf, differentiate, openCells, rates } from '../../test/helpers/dense.js';
import { estimatorFor, learn, openWorkspace } from '../../test/helpers/estimators.js';
import { observationOf, small, smallDeparture } from '../../test/helpers/markets.js';
import { createBidPriceControl } from '../control/control.js';
import { createPolicy } from '../control/exploration/create-policy.js';
import type { PolicyDefinition } from '../control/exploration/policy.js';
import { describeDemand } from '../model/demand/demand.js';
import { policies } from './policies.js';

const demand = describeDemand(small);

const FORMS = ['dense', 'low-rank'];

async function policyOf(definition: PolicyDefinition, exploration: number, covariance: string) {
  const filter = await learn(
    await estimatorFor({ type: 'ukf', covariance }, small),
    Array(3).fill(smallDeparture),
  );
  const belief = filter.posterior!;
  const context = { demand, posterior: belief, exploration, key: randomKey(1) };
  return { filter, belief, policy: createPolicy(definition, context, openWorkspace()) };
}

test.each(FORMS)(
  "Thompson's draws have a %s belief's mean, and its covariance scaled by the exploration",
  async (form) => {
    const { belief, policy } = await policyOf(policies.thompson, 0.1, form);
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
  },
);

test.each(FORMS)(
  "an offer's bonus is the slope of the expected loss times the variance that its cells remove: %s",
  async (form) => {
    const { belief, policy } = await policyOf(policies.information, 7, form);
    const state = [...belief.mean];
    const covariance = covarianceOf(belief);
    const offering = (slice: number, cheapest: number) =>
      observationOf(
        [[]],
        [0, 1, 2].map((row) => [0, 1, 2, 3].map((place) => Number(row === slice && place <= cheapest))),
      );
    const revenue = (at: number[], slice: number, cheapest: number) =>
      jStat.sum(
        rates(small, at, offering(slice, cheapest)).map((rate, row) => rate * small.classes[row].fare),
      );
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
  },
);

test.each(FORMS)("a user's own policy reads the latest dense covariance of a %s estimator", async (form) => {
  const own: PolicyDefinition = {
    exploration: 1,
    create: ({ belief: { mean, covariance, stride } }) => ({
      decide: () => mean.map((value, index) => value + covariance[index * stride]),
    }),
  };
  const { filter, belief, policy } = await policyOf(own, 1, form);
  await filter.update(smallDeparture);
  const withFirst = covarianceOf(belief).getRow(0);
  expectClose(
    policy.decide(0),
    belief.mean.map((value, index) => value + withFirst[index]),
    1e-12,
  );
});

test('no bonus lifts a marginal fare above the top fare, which would sell on a full flight', () => {
  const control = createBidPriceControl(demand);
  control.optimize(demand.state, new Float64Array(12).fill(1e6));
  expect(Math.max(...control.plan.marginalFares)).toBe(small.classes[0].fare);
});
