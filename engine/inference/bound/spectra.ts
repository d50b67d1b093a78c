import { EigenvalueDecomposition, type Matrix } from 'ml-matrix';
import { exp } from '../../../kernels/portable-math.js';
import { type Information, symmetric } from './fisher-information.js';

/*
 * With A = Q^½ M Q^½, the fixed point of P = (P⁻¹ + M)⁻¹ + Q is Q^½ · (I + f(A)) / 2 · Q^½, where
 *
 *   f(λ) = √(1 + 4/λ) = 1 + 1/π ∫₀⁴ √((4 − s) / s) / (λ + s) ds.
 *
 * A is an arrow, so (A + s)⁻¹ is the inverse of each slice's block plus a term of the rank of the shared
 * parameters. The blocks take f from their own eigenvalues, and the trapezoid rule in t, with s = 4 / (1 + e²ᵗ),
 * sums the rest. That costs n² for every entry and n for blocks and columns, where an eigendecomposition of A would
 * cost n³.
 */

/** The rule's error is exp(−π² / NODE_SPACING). */
const NODE_SPACING = 0.4;
const FIRST_NODE = -8;
const NODES = 110;

export const QUADRATURE: readonly { shift: number; weight: number }[] = Array.from(
  { length: NODES },
  (_, node) => {
    const growth = exp(FIRST_NODE + node * NODE_SPACING);
    const shift = 4 / (1 + growth * growth);
    return { shift, weight: (NODE_SPACING * growth * shift * (4 - shift)) / (2 * Math.PI) };
  },
);

export interface Spectrum {
  parameters: number[];
  vectors: Matrix;
  values: number[];
  /** The border, in the basis of `vectors`. */
  border: Matrix;
}

export function spectra({ slices }: Information): Spectrum[] {
  return slices.map(({ parameters, own, border }) => {
    const { eigenvectorMatrix: vectors, realEigenvalues } = new EigenvalueDecomposition(symmetric(own), {
      assumeSymmetric: true,
    });
    const least = 1e-14 * Math.max(...realEigenvalues);
    const values = realEigenvalues.map((value) => Math.max(least, value));
    return { parameters, vectors, values, border: vectors.transpose().mmul(border) };
  });
}
