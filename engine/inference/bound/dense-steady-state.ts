import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import type { Entries } from '../belief/belief.js';
import { type Information, symmetric } from './fisher-information.js';
import { QUADRATURE, type Spectrum } from './spectra.js';

/** F, with a row for each parameter, where F·Fᵀ is the part of the integral in spectra.ts that comes from the shared parameters. */
function sharedTerm({ shared, tip }: Information, slices: Spectrum[], size: number): Float64Array[] {
  const rows = Array.from({ length: size }, () => new Float64Array(QUADRATURE.length * shared.length));
  for (let node = 0; node < QUADRATURE.length && shared.length > 0; node++) {
    const { shift, weight } = QUADRATURE[node];
    const solved = slices.map(({ border, values }) =>
      border.clone().divColumnVector(values.map((value) => value + shift)),
    );
    const complement = Matrix.eye(shared.length, shared.length, shift).add(tip);
    for (const [index, { border }] of slices.entries())
      complement.sub(border.transpose().mmul(solved[index]));
    const root = new CholeskyDecomposition(symmetric(inverse(complement))).lowerTriangularMatrix.mul(
      Math.sqrt(weight),
    );
    const place = (parameters: number[], matrix: Matrix): void =>
      parameters.forEach((parameter, row) => rows[parameter].set(matrix.getRow(row), node * shared.length));
    place(shared, root);
    for (const [index, { parameters, vectors }] of slices.entries())
      place(parameters, vectors.mmul(solved[index].mmul(root)).neg());
  }
  return rows;
}

/** Every entry of the steady state (see spectra.ts), for a drift with the standard deviations `sd`. */
export function denseSteadyState(
  information: Information,
  slices: Spectrum[],
  sd: Float64Array,
): Entries['at'] {
  const size = sd.length;
  const rows = sharedTerm(information, slices, size);
  const scaled = new Float64Array(size * size);
  for (let row = 0; row < size; row++) {
    const a = rows[row];
    for (let column = 0; column <= row; column++) {
      const b = rows[column];
      let sum = row === column ? 2 : 0;
      for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
      scaled[row * size + column] = sum;
    }
  }
  for (const { parameters, vectors, values } of slices) {
    const block = vectors
      .clone()
      .mulRowVector(values.map((value) => Math.sqrt(1 + 4 / value) - 1))
      .mmul(vectors.transpose());
    parameters.forEach((row, i) =>
      parameters.forEach((column, j) => (scaled[row * size + column] += block.get(i, j))),
    );
  }
  return (row, column) =>
    (sd[row] * sd[column] * scaled[Math.max(row, column) * size + Math.min(row, column)]) / 2;
}
