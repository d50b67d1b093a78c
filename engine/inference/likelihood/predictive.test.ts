import jStat from 'jstat';
import { expect, test } from 'vitest';
import { estimatorFor } from '../../../test/helpers/estimators.js';
import { walkMarket } from '../../../test/helpers/grid.js';
import { observationOf, small, smallDeparture } from '../../../test/helpers/markets.js';
import { CountLikelihood } from './counts.js';

test("a sum of negative binomial log probabilities is the textbook's", () => {
  const likelihood = new CountLikelihood();
  let expected = 0;
  for (const count of [0, 1, 2.5, 7, 24, 300]) {
    for (const mean of [1e-9, 1e-6, 0.3, 20, 5000]) {
      for (const excess of [1e-3, 0.25, 0.3, 40]) {
        likelihood.add(count, mean, excess);
        const shape = mean / excess;
        expected += jStat.gammaln(count + shape) - jStat.gammaln(shape) - jStat.gammaln(count + 1);
        expected += count * Math.log(excess / (1 + excess)) - shape * Math.log1p(excess);
      }
    }
  }
  expect(likelihood.total).toBeCloseTo(expected, 3);
});

test.each(['ukf', { type: 'ukf', covariance: 'low-rank' }, 'gamma', 'blend'])(
  'under %j the chances of all bookings in two correlated cells add up to 1',
  async (choice) => {
    const walk = { mean: 1, priorSd: 0.2, driftSd: 0.5 };
    const filter = await estimatorFor(choice, {
      ...walkMarket([walk, walk]),
      driftCorrelation: { all: 0.9 },
    });
    filter.predict!();
    const start = await filter.save!();
    const chances: number[][] = [];
    for (let first = 0; first < 60; first++) {
      chances.push([]);
      for (let second = 0; second < 60; second++) {
        await filter.restore!(start);
        chances[first].push(Math.exp(await filter.update(observationOf([[first, second]], [[1, 1]]))));
      }
    }
    expect(jStat.sum(chances.flat())).toBeCloseTo(1, 4);
    expect(chances[3][3] * chances[0][0]).toBeGreaterThan(1.5 * chances[3][0] * chances[0][3]);
  },
);

// They take the cells in different orders, which would make no difference to normal counts.
test('both forms of a covariance give nearly the same likelihood', async () => {
  const market = { ...small, driftCorrelation: { all: 0.3, class: 0.3 } };
  const [dense, lowRank] = await Promise.all(
    ['dense', 'low-rank'].map((covariance) => estimatorFor({ type: 'ukf', covariance }, market)),
  );
  for (let departure = 0; departure < 10; departure++) {
    expect(await lowRank.update(smallDeparture)).toBeCloseTo(
      await dense.update(smallDeparture),
      departure ? 1 : 0,
    );
    for (const filter of [dense, lowRank]) filter.predict!();
  }
});
