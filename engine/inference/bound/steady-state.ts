import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import { exp } from '../../../kernels/portable-math.js';
import type { Demand } from '../../model/demand/demand.js';
import { totalSd } from '../../model/drift.js';
import type { Uncertainty } from '../belief/uncertainty.js';
import { averageInformation, identifiesAll, type Information, symmetric } from './fisher-information.js';

/*
 * With A = Q^½ M Q^½, the fixed point of P = (P⁻¹ + M)⁻¹ + Q is Q^½ · (I + f(A)) / 2 · Q^½, where
 *
 *   f(λ) = √(1 + 4/λ) = 1 + 1/π ∫₀⁴ √((4 − s) / s) / (λ + s) ds.
 *
 * A is an arrow, so (A + s)⁻¹ is the inverse of each slice's block plus a term of the rank of the shared
 * parameters. The blocks take f from their own eigenvalues, and the trapezoid rule in t, with s = 4 / (1 + e²ᵗ),
 * sums the rest. That costs n², where an eigendecomposition of A would cost n³.
 */

/** The rule's error is exp(−π² / NODE_SPACING). */
const NODE_SPACING = 0.4;
const FIRST_NODE = -8;
const NODES = 110;

interface Spectrum {
  parameters: number[];
  vectors: Matrix;
  values: number[];
  /** The border, in the basis of `vectors`. */
  border: Matrix;
}

function spectra({ slices }: Information): Spectrum[] {
  return slices.map(({ parameters, own, border }) => {
    const { eigenvectorMatrix: vectors, realEigenvalues } = new EigenvalueDecomposition(symmetric(own), {
      assumeSymmetric: true,
    });
    const least = 1e-14 * Math.max(...realEigenvalues);
    const values = realEigenvalues.map((value) => Math.max(least, value));
    return { parameters, vectors, values, border: vectors.transpose().mmul(border) };
  });
}

/** Rows, one for each parameter, whose products are the integral over the shared term. */
function sharedTerm({ shared, tip }: Information, slices: Spectrum[], size: number): Float64Array[] {
  const rows = Array.from({ length: size }, () => new Float64Array(NODES * shared.length));
  for (let node = 0; node < NODES && shared.length > 0; node++) {
    const growth = exp(FIRST_NODE + node * NODE_SPACING);
    const shift = 4 / (1 + growth * growth);
    const weight = (NODE_SPACING * growth * shift * (4 - shift)) / (2 * Math.PI);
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

const driftSds = ({ drift, state }: Demand): Float64Array => totalSd(drift.at(state));

export const hasSteadyState = (demand: Demand): boolean =>
  identifiesAll(averageInformation(demand, driftSds(demand)));

/** P∞ of §5.4, before an observation. Null where the offers cannot identify a drifting parameter. */
export function steadyState(demand: Demand): Uncertainty | null {
  const { size } = demand.model;
  const sd = driftSds(demand);
  const information = averageInformation(demand, sd);
  if (!identifiesAll(information)) return null;

  const slices = spectra(information);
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
  return {
    size,
    at: (row, column) =>
      (sd[row] * sd[column] * scaled[Math.max(row, column) * size + Math.min(row, column)]) / 2,
  };
}
