import { inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { expectClose } from '../../test/helpers/close.js';
import { poolEstimates } from './pool.js';

function pooled(estimates: number[], variances: number[], dissimilarity?: number) {
  const markets = estimates.map((estimate, at) => ({
    estimate: Float64Array.of(estimate),
    variances: Float64Array.of(variances[at]),
  }));
  poolEstimates(markets, dissimilarity);
  return {
    estimates: markets.map(({ estimate }) => estimate[0]),
    variances: markets.map((market) => market.variances[0]),
  };
}

test('alike markets all get the variance-weighted mean', () => {
  expect(pooled([10, 20], [1, 4])).toEqual({
    estimates: [12, 12],
    variances: Array(2).fill(expect.closeTo(0.8, 12)),
  });
});

test('dissimilar markets get the posterior of values that scatter around an unknown mean', () => {
  const estimates = [4, 9, 17];
  const variances = [1, 25, 6];
  // With a flat prior on the mean, the values' prior precision is (I − 11ᵀ/3) / τ², and τ is 0.3 of their mean.
  const own = inverse(Matrix.diag(variances));
  const posterior = inverse(
    Matrix.eye(3)
      .sub(1 / 3)
      .div(9)
      .add(own),
  );
  const answer = pooled(estimates, variances, 0.3);
  expectClose(answer.estimates, posterior.mmul(own).mmul(Matrix.columnVector(estimates)).to1DArray(), 1e-12);
  expectClose(answer.variances, posterior.diag(), 1e-12);
});

test('a parameter without variance stays as it is', () => {
  expect(pooled([1, 10, 20], [0, 1, 4]).estimates).toEqual([1, 12, 12]);
  expect(pooled([1, 2], [0, 0])).toEqual({ estimates: [1, 2], variances: [0, 0] });
});

test('with errors that correlate, each variance is the mean squared error of its mixture', () => {
  const [estimates, variances, dissimilarity, scatter] = [[4, 9, 17], [1, 25, 6], 0.2, 0.3];
  const markets = estimates.map((estimate, at) => ({
    estimate: Float64Array.of(estimate),
    variances: Float64Array.of(variances[at]),
  }));
  poolEstimates(markets, dissimilarity, { correlation: 0.5, scatter });
  // The mean estimate is 10, so the pool takes the values to scatter by 2, and they do by 3.
  const weights = variances.map((variance) => 1 / (variance + 4));
  const mixing = new Matrix(
    variances.map((variance, own) =>
      weights.map(
        (weight, other) =>
          (variance * weights[own] * weight) / weights.reduce((a, b) => a + b) +
          (own === other ? 4 * weights[own] : 0),
      ),
    ),
  );
  const errors = new Matrix(
    variances.map((a, row) => variances.map((b, column) => (row === column ? a : Math.sqrt(a * b) / 2))),
  );
  const moved = Matrix.sub(mixing, Matrix.eye(3));
  const squaredErrors = mixing
    .mmul(errors)
    .mmul(mixing.transpose())
    .add(moved.mmul(moved.transpose()).mul(9));
  expectClose(
    markets.map(({ estimate }) => estimate[0]),
    mixing.mmul(Matrix.columnVector(estimates)).to1DArray(),
    1e-12,
  );
  expectClose(
    markets.map((market) => market.variances[0]),
    squaredErrors.diag(),
    1e-12,
  );
});
