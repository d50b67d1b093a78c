import { inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { expectClose } from '../../test/helpers/close.js';
import { covarianceOf } from '../../test/helpers/dense.js';
import { estimatorFor } from '../../test/helpers/estimators.js';
import { drawCounts, observationsOf, onGrid, walkMarket } from '../../test/helpers/grid.js';
import { small, smallDeparture } from '../../test/helpers/markets.js';
import { describeDemand } from '../model/demand/demand.js';
import type { Market } from '../model/market-fields.js';
import { Smoother } from './smoother.js';

async function smooth(choice: unknown, market: Market, observations, watch = (_filter) => {}) {
  const filter = await estimatorFor(choice, market);
  const smoother = new Smoother(describeDemand(market), filter);
  let logLikelihood = 0;
  for (const [at, observation] of observations.entries()) {
    if (at > 0) filter.predict!();
    smoother.beforeUpdate();
    watch(filter);
    logLikelihood += await filter.update(observation);
    smoother.afterUpdate();
    watch(filter);
  }
  return { logLikelihood, path: [...smoother.backwards()].reverse() };
}

const walks = [
  { mean: 20, priorSd: 3, driftSd: 0.6 },
  { mean: 8, priorSd: 1.5, driftSd: 0.25 },
];
const counts = drawCounts(walks, 40, 4);
const exact = walks.map((walk, cell) =>
  onGrid(
    walk,
    counts.map((row) => row[cell]),
    200,
  ),
);

// A filter that is off by z standard deviations at each of 80 counts loses about 80 z² v / 2 of log-likelihood, where v,
// here 0.15, is the rate's share in a count's variance. That is 0.4 for z = 0.25.
test.each(['ukf', { type: 'ukf', covariance: 'low-rank' }, 'gamma'])(
  'on two cells, the likelihood and the path of %j are those of a grid',
  async (choice) => {
    const { logLikelihood, path } = await smooth(choice, walkMarket(walks), observationsOf(counts));
    expect(Math.abs(logLikelihood - exact[0].logLikelihood - exact[1].logLikelihood)).toBeLessThan(0.4);
    for (const [cell, { path: expected }] of exact.entries()) {
      for (const [at, { estimate, sd }] of expected.entries())
        expectClose(
          [path[at].estimate[cell], Math.sqrt(path[at].variances[cell])],
          [estimate, sd],
          0,
          0.25 * sd,
        );
    }
  },
);

test('a blend of three equal filters has the likelihood and the path of one', async () => {
  const departures = Array(5).fill(smallDeparture);
  const [blend, ukf] = [
    await smooth({ type: 'blend', range: 1 }, small, departures),
    await smooth('ukf', small, departures),
  ];
  expectClose(
    [blend.logLikelihood, ...blend.path[0].variances],
    [ukf.logLikelihood, ...ukf.path[0].variances],
    1e-9,
  );
});

/** The textbook's steps, on whole matrices. */
async function besideWhole(market: Market) {
  const departures = Array.from({ length: 20 }, (_, at) => ({
    ...smallDeparture,
    bookings: smallDeparture.bookings.map((count, cell) =>
      Math.round(count * (0.7 + at / 30 + 0.2 * Math.sin(at + 5 * cell))),
    ),
  }));
  const seen: { mean: Matrix; covariance: Matrix }[] = [];
  const { path } = await smooth('ukf', market, departures, ({ posterior }) =>
    seen.push({ mean: Matrix.columnVector([...posterior.mean]), covariance: covarianceOf(posterior) }),
  );
  let { mean, covariance } = seen.at(-1)!;
  let worst = 0;
  for (let at = departures.length - 2; at >= 0; at--) {
    const [filtered, predicted] = seen.slice(2 * at + 1);
    const gain = filtered.covariance.mmul(inverse(predicted.covariance));
    mean = Matrix.add(filtered.mean, gain.mmul(Matrix.sub(mean, predicted.mean)));
    covariance = Matrix.add(
      filtered.covariance,
      gain.mmul(Matrix.sub(covariance, predicted.covariance)).mmul(gain.transpose()),
    );
    for (const [index, variance] of covariance.diag().entries()) {
      const errors = [
        path[at].estimate[index] - Math.max(0, mean.get(index, 0)),
        Math.sqrt(path[at].variances[index]) - Math.sqrt(variance),
      ];
      worst = Math.max(worst, ...errors.map((error) => Math.abs(error) / Math.sqrt(variance)));
    }
  }
  return worst;
}

test.each([
  ['the elasticities stand still', 1e-3, { driftSd: { ...small.driftSd, elasticity: [0, 0, 0] } }],
  ['few slices drift together', 1e-3, { driftCorrelation: { all: 0.5 } }],
  ['the elasticities drift', 0.05, {}],
])('where %s, it is within %s standard deviations of the whole smoother', async (_, most, change) => {
  expect(await besideWhole({ ...small, ...change })).toBeLessThan(most);
});
