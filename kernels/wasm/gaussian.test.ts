import { test } from 'vitest';
import { expectClose } from '../../test/helpers/close.js';
import { openWorkspace } from '../../test/helpers/estimators.js';
import { SparseRows } from '../gaussian.js';
import { Random, randomKey } from '../random.js';
import { ReferenceGaussian } from '../reference/gaussian.js';

// Sizes on both sides of every tile and block edge.
test.each([
  [1, 1, 0],
  [3, 2, 2],
  [15, 24, 0],
  [16, 25, 1],
  [17, 60, 30],
  [50, 49, 49],
  [131, 100, 7],
  [5, 0, 0],
])(
  'the update and the factor equal the dense reference: %s parameters, %s rows, %s correlated',
  (size, count, correlated) => {
    const random = new Random(randomKey(size));
    const beliefs = [openWorkspace().createGaussian(size, correlated), new ReferenceGaussian(size)];
    const loadings = Array.from({ length: size }, () => [random.normal(), random.normal()]);
    for (const { covariance, stride } of beliefs) {
      loadings.forEach((a, row) =>
        loadings
          .slice(0, row + 1)
          .forEach(
            (b, column) => (covariance[row * stride + column] = a[0] * b[0] + a[1] * b[1] + Number(a === b)),
          ),
      );
    }
    const rows = new SparseRows(count, count * size);
    for (let row = 0; row < count; row++) {
      for (let column = 0; column < size; column++)
        if (column === row % size || random.uniform() < 0.2) rows.add(column, random.normal());
      rows.endRow();
    }
    const innovation = Float64Array.from({ length: count }, () => random.normal());
    const sharedNoise = new Float64Array(correlated ** 2).fill(0.3);
    for (const belief of beliefs)
      belief.observe({
        rows,
        innovation,
        noise: innovation.map((value) => 0.1 + value ** 2),
        correlated,
        sharedNoise,
      });

    const lower = (matrix: Float64Array, stride: number) =>
      Array.from({ length: size }, (_, row) => [
        ...matrix.subarray(row * stride, row * stride + row + 1),
      ]).flat();
    const [fast, plain] = beliefs.map((belief) => [
      ...belief.mean,
      ...lower(belief.covariance, belief.stride),
      ...lower(belief.factor(), belief.stride),
    ]);
    expectClose(fast, plain, 1e-9, 1e-11);
  },
);
