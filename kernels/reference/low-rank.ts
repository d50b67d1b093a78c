import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import { type DriftStep, membersOf } from '../drift-step.js';
import {
  entriesOf,
  type LowRankCovariance,
  type LowRankMeasurement,
  type LowRankParts,
  type LowRankSpec,
  rowsBySlice,
  SHARED_COLUMNS,
} from '../low-rank.js';

const tabulate = (rows: number, columns: number, at: (row: number, column: number) => number): Matrix =>
  new Matrix(rows, columns).apply(function (this: Matrix, row, column) {
    this.set(row, column, at(row, column));
  });
const range = (length: number): number[] => Array.from({ length }, (_, index) => index);
const symmetric = (matrix: Matrix): Matrix => matrix.transpose().add(matrix).div(2);

/** Orthonormal columns that diagonalize a symmetric matrix, from the largest eigenvalue down. */
function eigenvectors(matrix: Matrix): { vectors: Matrix; values: number[] } {
  const found = new EigenvalueDecomposition(symmetric(matrix), { assumeSymmetric: true });
  return { vectors: found.eigenvectorMatrix.flipRows(), values: found.realEigenvalues.reverse() };
}

/** The equations of docs/method.md in whole matrices, with eigenvectors to cut U down: what the kernels are tested against. */
export class ReferenceLowRank implements LowRankCovariance {
  tolerance = 0;
  private readonly size: number;
  /** Each parameter's slice, or −1. */
  private readonly sliceOf: number[];
  private blocks: Matrix;
  private columns: Matrix;

  constructor(private readonly spec: LowRankSpec) {
    const slices = [...rowsBySlice(spec)].map((row) => Math.floor(row / (spec.classes + 1)));
    this.sliceOf = slices.map((slice) => (slice < spec.slices ? slice : -1));
    this.size = slices.length;
    this.blocks = new Matrix(this.size, this.size);
    this.columns = new Matrix(this.size, 0);
  }

  get rank(): number {
    return this.columns.columns;
  }

  at(row: number, column: number): number {
    return (
      this.blocks.get(row, column) + this.columns.getRowVector(row).dot(this.columns.getRowVector(column))
    );
  }

  read(): LowRankParts {
    const bySlice = range(this.spec.slices).map((slice) =>
      range(this.size).filter((index) => this.sliceOf[index] === slice),
    );
    const blocks = Float64Array.from(bySlice.flatMap((own) => this.blocks.selection(own, own).to1DArray()));
    return { rank: this.rank, blocks, columns: Float64Array.from(this.columns.to1DArray()) };
  }

  write({ rank, blocks, columns }: LowRankParts): void {
    this.blocks = tabulate(this.size, this.size, entriesOf(this.spec, { rank: 0, blocks, columns }));
    this.columns = Matrix.from1DArray(this.size, rank, columns);
  }

  addDrift(step: DriftStep): void {
    const alone = range(this.size).map((index) => ({ factor: step.sd, members: [index] }));
    const common = step.factors.map((factor, at) => ({ factor, members: membersOf(step, at) }));
    for (const { factor, members } of [...alone, ...common]) {
      const column = tabulate(this.size, 1, (row) => (members.includes(row) ? factor[row] : 0));
      if (members.every((index) => this.isWithinSlice(index, members[0])))
        this.blocks.add(column.mmul(column.transpose()));
      else this.columns.addColumn(column);
    }
  }

  observe({ rows, innovation, noise, correlated, loadings }: LowRankMeasurement, mean: Float64Array): void {
    const { rank, size } = this;
    if (rows.count === 0) return this.compress();
    const jacobian = new Matrix(rows.count, size);
    for (const row of range(rows.count)) {
      for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++)
        jacobian.set(row, rows.columns[entry], rows.values[entry]);
    }
    const cross = this.blocks.mmul(jacobian.transpose());
    const precision = inverse(jacobian.mmul(cross).add(Matrix.diag([...noise.subarray(0, rows.count)])));
    const gain = cross.mmul(precision);
    // Noise that rows share is more columns of G = J·U, with zeros in U.
    const wide = tabulate(size, rank + SHARED_COLUMNS, (row, column) =>
      column < rank ? this.columns.get(row, column) : 0,
    );
    const seen = jacobian.mmul(wide);
    if (correlated > 0)
      seen.setSubMatrix(
        Matrix.from1DArray(correlated, SHARED_COLUMNS, loadings!.subarray(0, correlated * SHARED_COLUMNS)),
        0,
        rank,
      );
    const left = wide.sub(gain.mmul(seen));
    const middle = symmetric(seen.transpose().mmul(precision).mmul(seen)).add(Matrix.eye(wide.columns));
    if (innovation) {
      const throughColumns = left.mmul(inverse(middle)).mmul(seen.transpose()).mmul(precision);
      const shift = throughColumns.add(gain).mmul(Matrix.columnVector(innovation.subarray(0, rows.count)));
      mean.set(shift.add(Matrix.columnVector(mean)).to1DArray());
    }
    this.blocks.sub(gain.mmul(cross.transpose()));
    this.columns = left.mmul(inverse(new CholeskyDecomposition(middle).lowerTriangularMatrix).transpose());
    this.compress();
  }

  variances(out: Float64Array): void {
    out.set(range(this.size).map((index) => this.at(index, index)));
  }

  multiply(vector: Float64Array, out: Float64Array): void {
    const whole = this.columns.mmul(this.columns.transpose()).add(this.blocks);
    out.set(whole.mmul(Matrix.columnVector(vector)).add(Matrix.columnVector(out)).to1DArray());
  }

  private isWithinSlice(a: number, b: number): boolean {
    return this.sliceOf[a] >= 0 && this.sliceOf[a] === this.sliceOf[b];
  }

  /** Three columns take the elasticities' rows. Of the others, the least go while they are within the tolerance. */
  private compress(): void {
    const { size, rank } = this;
    if (rank <= 3) return;
    const elasticities = this.columns.subMatrix(size - 3, size - 1, 0, rank - 1);
    const turned = this.columns.mmul(eigenvectors(elasticities.transpose().mmul(elasticities)).vectors);
    const rest = turned.subMatrix(0, size - 1, 3, rank - 1);
    const scaled = rest.clone().mulColumnVector(this.blocks.diag().map((own) => (own > 0 ? own ** -0.5 : 0)));
    const { vectors, values } = eigenvectors(scaled.transpose().mmul(scaled));
    const columns = turned.setSubMatrix(rest.mmul(vectors), 0, 3);
    let taken = 0;
    for (const value of values.toReversed()) {
      taken += value;
      if (taken > this.tolerance) break;
      const dropped = columns.getColumn(columns.columns - 1);
      this.blocks.add(
        tabulate(size, size, (a, b) => (this.isWithinSlice(a, b) ? dropped[a] * dropped[b] : 0)),
      );
      columns.removeColumn(columns.columns - 1);
    }
    this.columns = columns;
  }
}
