import type { Workspace } from '../../../kernels/backend.js';
import type { Gaussian } from '../../../kernels/gaussian.js';

/** The covariance that estimators and the bound start from. A diagonal one takes no dense memory. */
export interface Uncertainty {
  readonly size: number;
  at(row: number, column: number): number;
}

export const diagonalUncertainty = (sd: Float64Array): Uncertainty => ({
  size: sd.length,
  at: (row, column) => (row === column ? sd[row] * sd[row] : 0),
});

export function createBelief(workspace: Workspace, uncertainty: Uncertainty, maxCorrelated = 0): Gaussian {
  const belief = workspace.createGaussian(uncertainty.size, maxCorrelated);
  for (let row = 0; row < belief.size; row++) {
    for (let column = 0; column <= row; column++)
      belief.covariance[row * belief.stride + column] = uncertainty.at(row, column);
  }
  return belief;
}

export function readVariances({ covariance, size, stride }: Gaussian, out: Float64Array): void {
  for (let index = 0; index < size; index++) out[index] = Math.max(0, covariance[index * stride + index]);
}

const roots = new WeakMap<Uncertainty, Float64Array>();

/** The dense lower Cholesky factor, `size` entries to a row. */
export function rootOf(uncertainty: Uncertainty, workspace: Workspace): Float64Array {
  let root = roots.get(uncertainty);
  if (!root) {
    const belief = createBelief(workspace, uncertainty);
    const { size, stride } = belief;
    const factor = belief.factor();
    root = new Float64Array(size * size);
    for (let row = 0; row < size; row++)
      root.set(factor.subarray(row * stride, row * stride + row + 1), row * size);
    roots.set(uncertainty, root);
  }
  return root;
}
