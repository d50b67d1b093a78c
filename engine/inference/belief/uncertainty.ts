import type { Workspace } from '../../../kernels/backend.js';
import type { HybridShape } from '../../../kernels/hybrid-shape.js';
import type { LowRankParts } from '../../../kernels/low-rank.js';
import { stateIndex } from '../../../kernels/slice-gaussian.js';
import type { DemandModel } from '../../model/demand/demand-model.js';
import type { Belief, Root } from './belief.js';
import { DenseBelief, denseRoot } from './dense.js';
import { chooseForm, type CovarianceChoice, type Form } from './form.js';
import { LowRankBelief } from './low-rank.js';

/** The covariance that estimators and the bound start from. Only a dense steady state takes dense memory. */
export interface Uncertainty {
  readonly size: number;
  at(row: number, column: number): number;
  /** The form of the beliefs that start from it, unless one names its own. */
  readonly form?: Form;
  /** The same as blocks and columns. Without it, only a dense belief can start here. */
  lowRank?(shape: HybridShape): LowRankParts;
  /** Where that takes less than a dense factorization. */
  root?(): Root;
}

function diagonalParts(sd: Float64Array, shape: HybridShape): LowRankParts {
  const side = shape.classes + 1;
  const blocks = new Float64Array(shape.slices * side * side);
  const columns = new Float64Array(3 * sd.length);
  for (let slice = 0; slice < shape.slices; slice++) {
    for (let own = 0; own < side; own++) {
      const index = stateIndex(shape, slice, own);
      blocks[(slice * side + own) * side + own] = sd[index] * sd[index];
    }
  }
  for (let anchor = 0, index = sd.length - 3; anchor < 3; anchor++, index++)
    columns[3 * index + anchor] = sd[index];
  return { rank: 3, blocks, columns };
}

export const diagonalUncertainty = (sd: Float64Array, form?: Form): Uncertainty => ({
  size: sd.length,
  at: (row, column) => (row === column ? sd[row] * sd[row] : 0),
  form,
  lowRank: (shape) => diagonalParts(sd, shape),
  root: () => ({
    multiply: (vector, out) => sd.forEach((own, index) => (out[index] += own * vector[index])),
  }),
});

interface BeliefOptions {
  /** `auto` follows the start. */
  covariance?: CovarianceChoice;
  /** The most rows that share noise in one update. */
  maxCorrelated?: number;
}

/** A belief with the covariance of `start` and a mean of zero. */
export function createBelief(
  workspace: Workspace,
  model: DemandModel,
  start: Uncertainty,
  { covariance = 'auto', maxCorrelated = 0 }: BeliefOptions = {},
): Belief {
  const form = chooseForm(covariance === 'auto' ? (start.form ?? 'auto') : covariance, { model }, 'history');
  return form === 'low-rank' && model.hybrid && start.lowRank
    ? new LowRankBelief(workspace, model.hybrid).fill(start.lowRank(model.hybrid))
    : new DenseBelief(workspace.createGaussian(start.size, maxCorrelated)).fill(start);
}

const triangles = new WeakMap<Uncertainty, Float64Array>();

/** The dense lower Cholesky factor, `size` entries to a row. */
export function rootOf(uncertainty: Uncertainty, workspace: Workspace): Float64Array {
  let root = triangles.get(uncertainty);
  if (!root) {
    const { gaussian } = new DenseBelief(workspace.createGaussian(uncertainty.size)).fill(uncertainty);
    const { size, stride } = gaussian;
    const factor = gaussian.factor();
    root = new Float64Array(size * size);
    for (let row = 0; row < size; row++)
      root.set(factor.subarray(row * stride, row * stride + row + 1), row * size);
    triangles.set(uncertainty, root);
  }
  return root;
}

/** For draws from the start. */
export const rootOfUncertainty = (start: Uncertainty, workspace: Workspace): Root =>
  start.root?.() ?? denseRoot(rootOf(start, workspace), start.size);
