import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { createLinearization } from '../../model/demand/demand-model.js';
import type { Demand } from '../../model/demand/demand.js';
import { createObservation, deriveLowest } from '../../model/observation.js';

/** One slice's drifting parameters, with their information among themselves and with the shared ones. */
export interface SliceInformation {
  parameters: number[];
  own: Matrix;
  border: Matrix;
}

/** Q^½ M Q^½ over the drifting parameters. It is an arrowhead matrix of blocks: slices meet only in the shared parameters. */
export interface Information {
  slices: SliceInformation[];
  shared: number[];
  tip: Matrix;
}

/** Eq. 36 averaged evenly over the nested offers (§5.4), in units of each parameter's drift `sd`. */
export function averageInformation({ model, state }: Demand, sd: Float64Array): Information {
  const members = Array.from({ length: model.slices + 1 }, (): number[] => []);
  const position = model.sliceOf.map((slice, index) =>
    sd[index] > 0 ? members[slice + 1].push(index) - 1 : -1,
  );
  const [shared, ...ownMembers] = members;
  const tip = new Matrix(shared.length, shared.length);
  const slices = ownMembers.map((parameters) => ({
    parameters,
    own: new Matrix(parameters.length, parameters.length),
    border: new Matrix(parameters.length, shared.length),
  }));

  const availability = createObservation(model.slices * model.classes);
  const linearization = createLinearization(model);
  const { rows, expected } = linearization;
  for (let cheapest = 0; cheapest < model.classes; cheapest++) {
    for (let slice = 0; slice < model.slices; slice++)
      availability.open[slice * model.classes + cheapest] = 1;
    deriveLowest(availability, model.classes);
    model.linearize(state, availability, linearization);
    for (let row = 0; row < rows.count; row++) {
      for (let a = rows.starts[row]; a < rows.starts[row + 1]; a++) {
        for (let b = rows.starts[row]; b < rows.starts[row + 1]; b++) {
          const [first, second] = [rows.columns[a], rows.columns[b]];
          const slice = slices[model.sliceOf[first]] as SliceInformation | undefined;
          const matrix = model.sliceOf[second] < 0 ? (slice?.border ?? tip) : slice?.own;
          if (!matrix || position[first] < 0 || position[second] < 0) continue;
          const term =
            (rows.values[a] * sd[first] * rows.values[b] * sd[second]) / (expected[row] * model.classes);
          matrix.set(position[first], position[second], matrix.get(position[first], position[second]) + term);
        }
      }
    }
  }
  return { slices: slices.filter(({ parameters }) => parameters.length > 0), shared, tip };
}

/** Products of floats are not quite symmetric, and ml-matrix insists. */
export const symmetric = (matrix: Matrix): Matrix => matrix.transpose().add(matrix).div(2);

/** Whether `matrix` is positive definite beyond rounding, on the scale of the diagonal of `scale`. */
function isDefinite(matrix: Matrix, scale: Matrix): boolean {
  const roots = scale.diag().map(Math.sqrt);
  if (roots.length === 0) return true;
  if (roots.includes(0)) return false;
  const scaled = symmetric(matrix.clone().divRowVector(roots).divColumnVector(roots));
  return new CholeskyDecomposition(
    scaled.sub(Matrix.eye(roots.length, roots.length, 1e-11)),
  ).isPositiveDefinite();
}

/** Whether the offers tell every drifting parameter from every other. */
export function identifiesAll({ slices, shared, tip }: Information): boolean {
  if (!slices.every(({ own }) => isDefinite(own, own))) return false;
  if (shared.length === 0) return true;
  const left = tip.clone();
  for (const { own, border } of slices) {
    left.sub(border.transpose().mmul(new CholeskyDecomposition(symmetric(own)).solve(border)));
  }
  return isDefinite(left, tip);
}
