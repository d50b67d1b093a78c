import { Matrix, solve } from 'ml-matrix';
import { test } from 'vitest';
import { expectClose } from '../../../test/helpers/close.js';
import { differentiate, openCells, rates } from '../../../test/helpers/dense.js';
import { observationOf, small, smallDeparture } from '../../../test/helpers/markets.js';
import { createLinearization } from '../../model/demand/demand-model.js';
import { describeDemand } from '../../model/demand/demand.js';
import { HybridLikelihood } from './likelihood.js';

const { model, state, priorSd } = describeDemand(small);
const window = [
  smallDeparture,
  observationOf(
    [
      [1, 0, 2, 9],
      [0, 5, 0, 0],
      [1, 4, 0, 0],
    ],
    [
      [1, 1, 1, 0.7],
      [1, 0.6, 0, 0],
      [1, 1, 0, 0],
    ],
  ),
];

const logLikelihood = (at: number[]) => [
  window
    .flatMap((seen) =>
      rates(small, at, seen).map((rate, row) => seen.bookings[openCells(seen)[row]] * Math.log(rate) - rate),
    )
    .reduce((a, b) => a + b),
];
const gradientAt = (at: number[]) => differentiate(logLikelihood, at, 1e-4).to1DArray();

function evaluated() {
  const likelihood = new HybridLikelihood(model.hybrid!, window.length);
  likelihood.observe(window);
  likelihood.evaluate(state);
  return likelihood;
}

test('h and its Jacobian equal the printed model and its finite differences', () => {
  const linearization = createLinearization(model);
  model.linearize(state, smallDeparture, linearization);
  const { rows, expected } = linearization;
  const jacobian = new Matrix(rows.count, model.size);
  for (let row = 0; row < rows.count; row++) {
    for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++)
      jacobian.set(row, rows.columns[entry], rows.values[entry]);
  }
  expectClose(expected.subarray(0, rows.count), rates(small, [...state], smallDeparture), 1e-13);
  expectClose(
    jacobian.to1DArray(),
    differentiate((at) => rates(small, at, smallDeparture), [...state]).to1DArray(),
    1e-7,
    1e-9,
  );
});

test('the gradient equals finite differences', () => {
  expectClose(evaluated().gradient, gradientAt([...state]), 1e-6, 1e-7);
});

test('the arrow solve equals a dense solve with the Hessian of finite differences', () => {
  const variances = priorSd!.map((sd) => sd * sd);
  const system = differentiate(gradientAt, [...state], 1e-4)
    .neg()
    .add(Matrix.diag(Array.from(variances, (variance) => 1 / variance)));
  const step = new Float64Array(model.size);
  evaluated().solve(variances, step);
  expectClose(step, solve(system, Matrix.columnVector(gradientAt([...state]))).to1DArray(), 1e-5, 1e-7);
});
