import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { multiplyBySlices } from '../../../kernels/slice-gaussian.js';
import { expectClose } from '../../../test/helpers/close.js';
import { bidPrices, drawControlled } from '../../../test/helpers/controlled-history.js';
import { covarianceOf, differentiate, openCells, rates } from '../../../test/helpers/dense.js';
import {
  backend,
  estimatorFor,
  learn,
  openWorkspace,
  variancesOf,
} from '../../../test/helpers/estimators.js';
import { observationOf, small, smallDeparture, zeroLike } from '../../../test/helpers/markets.js';
import { runEstimateJob } from '../../analysis/estimate/estimate.js';
import { toVector } from '../../model/block.js';
import { HybridModel } from '../../model/demand/hybrid.js';
import type { Market } from '../../model/market-fields.js';
import { parseEstimator } from '../../parts/table.js';
import { sum } from '../../support/sum.js';

const longer = [
  [1, 1, 1, 0],
  [1, 1, 0.95, 0],
  [1, 1, 0.6, 0.3],
];
const beforeBooking = observationOf(longer, longer);

test('the UKF moves by its covariance times the gradient of the change in log-likelihood', async () => {
  const logRatio = (state: number[]) => {
    const [before, seen] = [beforeBooking, smallDeparture].map((shares) => rates(small, state, shares));
    const bookings = openCells(smallDeparture).map((cell) => smallDeparture.bookings[cell]);
    return [sum(bookings.map((count, row) => count * Math.log(before[row] / seen[row])))];
  };
  const plain = await learn(await estimatorFor('ukf', small), [smallDeparture]);
  const corrected = await learn(await estimatorFor('ukf', small), [{ ...smallDeparture, beforeBooking }]);
  const gradient = differentiate(logRatio, [...toVector(small.demand)]);
  const step = covarianceOf(plain.posterior!).mmul(gradient.transpose()).to1DArray();

  expect(Math.max(...step.map(Math.abs))).toBeGreaterThan(0.01);
  expectClose(
    corrected.estimate.map((value, index) => value - plain.estimate[index]),
    step,
    1e-6,
    1e-9,
  );
  expect(variancesOf(corrected)).toEqual(variancesOf(plain));
});

test('a belief kept by slices multiplies as its dense covariance would', () => {
  // Slices that are independent given the elasticities: x = L z, with no z shared by two slices but the last three.
  const sliceOf = [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 0, 1, 2];
  const entry = (row: number, column: number) =>
    column >= 15 || sliceOf[row] === sliceOf[column]
      ? Math.sin(row * row + 3 * column * row + column) + 2 * +(row === column)
      : 0;
  const root = new Matrix(
    Array.from({ length: 18 }, (_, row) =>
      Array.from({ length: 18 }, (_unused, column) => entry(row, column)),
    ),
  );
  const covariance = root.mmul(root.transpose());
  const gradient = Array.from({ length: 18 }, (_, index) => Math.cos(index));
  const { hybrid: shape } = new HybridModel(small);
  const belief = openWorkspace().createSliceGaussian({
    shape,
    mean: new Float64Array(18),
    covariance: { at: (row, column) => covariance.get(row, column) },
  });
  multiplyBySlices(belief, shape, Float64Array.from(gradient), belief.mean);
  expectClose(belief.mean, covariance.mmul(Matrix.columnVector(gradient)).to1DArray(), 1e-9, 1e-9);
});

test.each(['ukf', 'gamma'])(
  'under bid prices, closureFeedback takes most of the bias from %s',
  async (name) => {
    const truth = { ...small, driftSd: zeroLike(small.demand) };
    const departures = drawControlled(truth, bidPrices, 3000);
    /** In prior standard deviations, over all parameters. */
    async function errorOf(market: Market) {
      const { estimate } = await runEstimateJob(
        { market, choice: parseEstimator(name), departures },
        backend,
      );
      const [state, sd] = [small.demand, small.priorSd!].map(toVector);
      return Math.hypot(...estimate.map((value, index) => (value - state[index]) / sd[index]));
    }
    const corrected = await errorOf({ ...truth, closureFeedback: 1 });
    expect(corrected).toBeLessThan((await errorOf(truth)) / 2);
  },
);
