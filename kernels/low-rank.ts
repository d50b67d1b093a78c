import type { DriftStep } from './drift-step.js';
import type { Sequential, SparseRows } from './gaussian.js';

/*
 * Given the whole path of the elasticities, the hybrid model's slices are independent. So its covariance is exactly
 *
 *   P = D + U·Uᵀ
 *
 * where D has a block for each slice and zeros for the elasticities, and the columns of U fade fast. All that is done
 * with it here takes time and memory in proportion to the number of parameters.
 */

export interface LowRankSpec {
  readonly slices: number;
  readonly classes: number;
}

/** A slice's own parameters are its classes' independent demand, then its volume. */
export interface LowRankParts {
  readonly rank: number;
  /** D, as [slice][own parameter][own parameter]. */
  readonly blocks: Float64Array;
  /** U, as [parameter][column]. */
  readonly columns: Float64Array;
}

/** The noise that rows can share has a column for each elasticity. */
export const SHARED_COLUMNS = 3;

/** At most a row for each cell. A row may involve one slice and the elasticities, and its columns rise. */
export interface LowRankMeasurement {
  readonly rows: SparseRows;
  /** Observed minus predicted. Without it the mean stays where it is. */
  readonly innovation?: Float64Array;
  /** Each row's own noise variance, above zero. */
  readonly noise: Float64Array;
  /** The first `correlated` rows also share the noise F·Fᵀ. `loadings` is F, as [row][SHARED_COLUMNS]. */
  readonly correlated: number;
  readonly loadings?: Float64Array;
  /** Is written, if it is given with an innovation. Rows are taken slice by slice. */
  readonly sequential?: Sequential;
}

export interface LowRankCovariance {
  /** The columns of U. */
  readonly rank: number;
  /**
   * How much an update may take out of U: the sum over all parameters of the variance taken, each as a share of the
   * parameter's variance in D. Within each slice, what is taken goes to D. At 0 the covariance is exact.
   */
  tolerance: number;
  at(row: number, column: number): number;
  read(): LowRankParts;
  write(parts: LowRankParts): void;
  /** P ← P + Q */
  addDrift(step: DriftStep): void;
  /** The Kalman update, which also moves `mean`. U is then cut down to the tolerance. */
  observe(measurement: LowRankMeasurement, mean: Float64Array): void;
  variances(out: Float64Array): void;
  /** Adds P · vector to `out`. */
  multiply(vector: Float64Array, out: Float64Array): void;
}

/** Each parameter's row when the slices follow each other, `side` rows apart, and the elasticities come last. */
export function rowsBySlice({ slices, classes }: LowRankSpec, side = classes + 1): Int32Array {
  const cells = slices * classes;
  return Int32Array.from({ length: cells + slices + 3 }, (_, index) => {
    if (index < cells) return Math.floor(index / classes) * side + (index % classes);
    return index < cells + slices ? (index - cells) * side + classes : slices * side + index - cells - slices;
  });
}

/** The function that gives an entry of P. */
export function entriesOf(shape: LowRankSpec, parts: LowRankParts): (row: number, column: number) => number {
  const { rank, blocks, columns } = parts;
  const side = shape.classes + 1;
  const rows = rowsBySlice(shape);
  return (row, column) => {
    const slice = Math.floor(rows[row] / side);
    const own = rows[column] - slice * side;
    let sum = rows[row] < shape.slices * side && own >= 0 && own < side ? blocks[rows[row] * side + own] : 0;
    for (let at = 0; at < rank; at++) sum += columns[row * rank + at] * columns[column * rank + at];
    return sum;
  };
}
