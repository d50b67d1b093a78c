import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import type { Observation } from '../../../../kernels/observation.js';
import { expectClose } from '../../../../test/helpers/close.js';
import { covarianceOf, differentiate, openCells, rates } from '../../../../test/helpers/dense.js';
import { backend, estimatorFor, learn } from '../../../../test/helpers/estimators.js';
import { small, smallDeparture } from '../../../../test/helpers/markets.js';
import { simulateHistory } from '../../../analysis/simulate.js';
import type { Market } from '../../../model/market-fields.js';
import { parseMarket } from '../../../model/market.js';
import { parseEstimator } from '../../../parts/table.js';
import { symmetric } from '../../bound/fisher-information.js';

const departuresOf = async (market: Market, departures: number) =>
  (
    await simulateHistory(
      market,
      { estimator: parseEstimator('ukf'), departures, seed: 1, availability: 'exact' },
      backend,
    )
  ).history.departures;

function update(
  market: Market,
  mean: number[],
  covariance: Matrix,
  seen: Observation,
  predicted: number[],
  system: Matrix,
  cross: Matrix,
) {
  const lifted = mean.map((value, at) =>
    at < mean.length - 3 ? Math.max(value, Math.sqrt(covariance.get(at, at))) : value,
  );
  const total = Matrix.add(system, Matrix.diag(rates(market, lifted, seen)));
  const gain = cross.mmul(inverse(total));
  const innovation = Matrix.columnVector(
    openCells(seen).map((cell, row) => seen.bookings[cell] - predicted[row]),
  );
  return {
    mean: gain.mmul(innovation).add(Matrix.columnVector(mean)).to1DArray(),
    covariance: Matrix.sub(covariance, gain.mmul(total).mmul(gain.transpose())).to1DArray(),
  };
}

/** Of a market this small, low-rank drops nothing but rounding error in its first departures. */
const FORMS = ['dense', 'low-rank'].map((covariance) => ({ type: 'ukf', covariance }));

test.each(FORMS)('the $covariance short cut equals the UKF with all 2n + 1 sigma points', async (choice) => {
  const filter = await learn(await estimatorFor(choice, small), await departuresOf(small, 5));
  const [mean, covariance] = [[...filter.estimate], covarianceOf(filter.posterior!)];
  const size = mean.length;
  const reversed = (matrix: Matrix) => matrix.clone().flipRows().flipColumns();
  const upper = reversed(new CholeskyDecomposition(reversed(symmetric(covariance))).lowerTriangularMatrix);
  const offsets = [0, 1, -1].flatMap((sign) =>
    Array.from({ length: sign ? size : 1 }, (_, column) =>
      upper.getColumn(column).map((value) => sign * Math.sqrt(3) * value),
    ),
  );
  const images = new Matrix(
    offsets.map((offset) =>
      rates(
        small,
        mean.map((value, at) => value + offset[at]),
        smallDeparture,
      ),
    ),
  );
  const weights = offsets.map((_, point) => (point ? 1 / 6 : (3 - size) / 3));
  const predicted = Matrix.rowVector(weights).mmul(images).to1DArray();
  weights[0] += 1 - 3 / size + 2;
  const weighted = Matrix.diag(weights).mmul(images.subRowVector(predicted));
  const expected = update(
    small,
    mean,
    covariance,
    smallDeparture,
    predicted,
    images.transpose().mmul(weighted),
    new Matrix(offsets).transpose().mmul(weighted),
  );

  await filter.update(smallDeparture);
  expectClose(filter.estimate, expected.mean, 1e-11);
  expectClose(covarianceOf(filter.posterior!).to1DArray(), expected.covariance, 1e-10, 1e-14);
});

test.each(FORMS)('$covariance, it is the Kalman filter when the elasticities are known', async (choice) => {
  const known = { elasticity: [0, 0, 0] };
  const market = {
    ...small,
    priorSd: { ...small.priorSd!, ...known },
    driftSd: { ...small.driftSd, ...known },
  };
  const filter = await learn(await estimatorFor(choice, market), await departuresOf(market, 5));
  const [mean, covariance] = [[...filter.estimate], covarianceOf(filter.posterior!)];
  const jacobian = differentiate((state) => rates(market, state, smallDeparture), mean, 0.1);
  const cross = covariance.mmul(jacobian.transpose());
  const expected = update(
    market,
    mean,
    covariance,
    smallDeparture,
    rates(market, mean, smallDeparture),
    jacobian.mmul(cross),
    cross,
  );

  await filter.update(smallDeparture);
  expectClose(filter.estimate, expected.mean, 1e-11);
  expectClose(covarianceOf(filter.posterior!).to1DArray(), expected.covariance, 1e-10, 1e-14);
});

test('a prior whose sigma points would overflow the exponential is refused by name', () => {
  expect(() =>
    parseMarket({ ...small, priorSd: { ...small.priorSd, elasticity: [0.3, 1000, 0.3] } }),
  ).toThrow(/priorSd\.elasticity\[1\]: is too wide/);
});

test.each([...FORMS, { type: 'gamma' }])(
  '%j converges from the widest prior that is accepted',
  async (type) => {
    const departures = await departuresOf(small, 300);
    const independent = small.priorSd!.independent.map((row) => row.map(() => 44));
    const wide = parseMarket({
      ...small,
      priorSd: { independent, volume: [234, 234, 234], elasticity: [2.38, 2.38, 2.38] },
    });
    const [fromWide, fromNarrow] = await Promise.all(
      [wide, small].map(async (market) => learn(await estimatorFor(type, market), departures)),
    );
    // The cheapest class is hardly ever on sale, so the data speaks of the rates that were seen, not of every parameter.
    const last = departures.at(-1)!;
    expectClose(
      rates(small, [...fromWide.estimate], last),
      rates(small, [...fromNarrow.estimate], last),
      0.15,
      0.1,
    );
  },
);
