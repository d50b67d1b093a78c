import { inverse, Matrix } from 'ml-matrix';
import type { HybridShape } from '../../../kernels/hybrid-shape.js';
import { type LowRankParts, rowsBySlice } from '../../../kernels/low-rank.js';
import { type Information, symmetric } from './fisher-information.js';
import { QUADRATURE, type Spectrum } from './spectra.js';

/** The variance that is left out, summed over all directions, each as a share of its variance in D. */
const TOLERANCE = 1e-6;
const SHIFTS = Float64Array.from(QUADRATURE, ({ shift }) => shift);

/**
 * The part of the steady state (see spectra.ts) that does not lie in the slices' blocks. Its coordinates are the
 * slices' eigenvectors and then the drifting elasticities, in units of the drift. Entries are worked out on demand.
 */
class SharedTerm {
  readonly size: number;
  /** Per eigenvector, its eigenvalue and its three entries of the border. Those of constant elasticities are 0. */
  readonly values: Float64Array;
  private readonly borders: Float64Array;
  /** Per node of the quadrature, a 3 × 3 matrix: the node's weight times the inverse of the Schur complement. */
  private readonly middles: Float64Array;

  constructor({ shared, tip }: Information, slices: Spectrum[]) {
    this.values = Float64Array.from(slices.flatMap(({ values }) => values));
    this.size = this.values.length + shared.length;
    this.borders = new Float64Array(3 * this.values.length);
    for (const [at, row] of slices.flatMap(({ border }) => border.to2DArray()).entries())
      this.borders.set(row, 3 * at);
    this.middles = new Float64Array(9 * SHIFTS.length);
    for (const [node, { shift, weight }] of shared.length > 0 ? QUADRATURE.entries() : []) {
      const taken = Matrix.from1DArray(3, 3, this.takenBySlices(shift)).subMatrix(
        0,
        tip.rows - 1,
        0,
        tip.rows - 1,
      );
      const complement = Matrix.eye(tip.rows, tip.rows, shift).add(tip).sub(taken);
      const rows = symmetric(inverse(complement))
        .mul(weight / 2)
        .to2DArray();
      for (const [at, row] of rows.entries()) this.middles.set(row, 9 * node + 3 * at);
    }
  }

  /** The entries of a column from `first` up to `end`. */
  column(pivot: number, first = 0, end = this.size): Float64Array {
    const { values, borders } = this;
    const pulls = this.pulls(pivot);
    const column = new Float64Array(end - first);
    for (let row = first; row < end; row++) {
      // An elasticity's own drift is part of the steady state too.
      let sum = row === pivot && row >= values.length ? 1 : 0;
      if (row < values.length) {
        const [a, b, c, value] = [borders[3 * row], borders[3 * row + 1], borders[3 * row + 2], values[row]];
        for (let node = 0, at = 0; node < SHIFTS.length; node++, at += 3)
          sum -= (a * pulls[at] + b * pulls[at + 1] + c * pulls[at + 2]) / (value + SHIFTS[node]);
      } else for (let at = row - values.length; at < pulls.length; at += 3) sum += pulls[at];
      column[row - first] = sum;
    }
    return column;
  }

  /** Per node, that 3 × 3 matrix times the coordinate's dependence on the elasticities. */
  private pulls(coordinate: number): Float64Array {
    const { values, borders, middles } = this;
    const pulls = new Float64Array(3 * SHIFTS.length);
    for (let node = 0; node < SHIFTS.length; node++) {
      for (let anchor = 0; anchor < 3; anchor++) {
        const slope =
          coordinate < values.length
            ? -borders[3 * coordinate + anchor] / (values[coordinate] + SHIFTS[node])
            : Number(anchor === coordinate - values.length);
        for (let other = 0; other < 3; other++)
          pulls[3 * node + other] += middles[9 * node + 3 * anchor + other] * slope;
      }
    }
    return pulls;
  }

  private takenBySlices(shift: number): Float64Array {
    const { values, borders } = this;
    const taken = new Float64Array(9);
    for (let row = 0; row < values.length; row++) {
      for (let anchor = 0; anchor < 3; anchor++) {
        const solved = borders[3 * row + anchor] / (values[row] + shift);
        for (let other = 0; other < 3; other++)
          taken[3 * anchor + other] += solved * borders[3 * row + other];
      }
    }
    return taken;
  }
}

/** Cholesky's method with pivots: the elasticities first, then whatever has most left against its own variance. */
function leadingColumns(term: SharedTerm, ownVariances: Float64Array): Float64Array[] {
  const left = ownVariances.map((_, row) => term.column(row, row, row + 1)[0]);
  const columns: Float64Array[] = [];
  function nextPivot(): number {
    if (left.length + columns.length < term.size) return left.length + columns.length;
    let [total, most, pivot] = [0, 0, -1];
    for (let row = 0; row < left.length; row++) {
      const share = left[row] / ownVariances[row];
      total += share;
      if (share > most) [most, pivot] = [share, row];
    }
    return total > TOLERANCE ? pivot : -1;
  }
  for (let pivot = nextPivot(); pivot >= 0; pivot = nextPivot()) {
    const column = term.column(pivot);
    for (const earlier of columns)
      for (let row = 0; row < column.length; row++) column[row] -= earlier[pivot] * earlier[row];
    if (!(column[pivot] > 0)) break;
    const root = Math.sqrt(column[pivot]);
    for (let row = 0; row < column.length; row++) column[row] /= root;
    for (let row = 0; row < left.length; row++)
      left[row] = row === pivot ? 0 : left[row] - column[row] * column[row];
    columns.push(column);
  }
  return columns;
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

/** The steady state as blocks and columns. D is each slice's own steady state with known elasticities. */
export function lowRankSteadyState(
  shape: HybridShape,
  information: Information,
  slices: Spectrum[],
  sd: Float64Array,
): LowRankParts {
  const term = new SharedTerm(information, slices);
  const ownVariances = term.values.map((value) => (1 + Math.sqrt(1 + 4 / value)) / 2);
  const leading = leadingColumns(term, ownVariances);
  const rank = leading.length;
  const side = shape.classes + 1;
  const rows = rowsBySlice(shape);
  const blocks = new Float64Array(shape.slices * side * side);
  const columns = new Float64Array(sd.length * rank);
  let first = 0;
  for (const { parameters, vectors } of slices) {
    const end = first + parameters.length;
    const turned = parameters.map((parameter, own) =>
      Float64Array.from(vectors.getRow(own)).map((entry) => sd[parameter] * entry),
    );
    const parts = leading.map((column) => column.subarray(first, end));
    for (const [own, parameter] of parameters.entries()) {
      const weighted = turned[own].map((entry, at) => entry * ownVariances[first + at]);
      for (let other = 0; other <= own; other++) {
        const [a, b] = [rows[parameter], rows[parameters[other]]];
        blocks[a * side + (b % side)] = blocks[b * side + (a % side)] = dot(weighted, turned[other]);
      }
      for (let index = 0; index < rank; index++)
        columns[parameter * rank + index] = dot(turned[own], parts[index]);
    }
    first = end;
  }
  for (const [at, parameter] of information.shared.entries())
    for (const [index, column] of leading.entries())
      columns[parameter * rank + index] = sd[parameter] * column[first + at];
  return { rank, blocks, columns };
}
