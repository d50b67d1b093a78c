/** Linear observations of a state, as compressed sparse rows. */
export class SparseRows {
  count = 0;
  /** Row i holds the entries from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  private entries = 0;

  constructor(maxRows: number, maxEntries: number) {
    this.starts = new Int32Array(maxRows + 1);
    this.columns = new Int32Array(maxEntries);
    this.values = new Float64Array(maxEntries);
  }

  clear(): void {
    this.count = 0;
    this.entries = 0;
  }

  add(column: number, value: number): void {
    this.columns[this.entries] = column;
    this.values[this.entries++] = value;
  }

  endRow(): void {
    this.starts[++this.count] = this.entries;
  }
}

/** What an update leaves of each row: its innovation given the rows that were taken before it, and the variance of that. */
export interface Sequential {
  readonly innovations: Float64Array;
  readonly variances: Float64Array;
}

export interface Measurement {
  rows: SparseRows;
  /** Observed minus predicted, per row, at the mean before any of the rows. */
  innovation: Float64Array;
  /** Each row's own noise variance, above zero. */
  noise: Float64Array;
  /** The first `correlated` rows also share `sharedNoise`: a lower triangle, `correlated` entries to a row. */
  correlated: number;
  sharedNoise: Float64Array;
  /** Is written, if it is given. */
  sequential?: Sequential;
}

/** A dense normal belief. Matrices are row-major, `stride` entries to a row; only lower triangles count. */
export interface Gaussian {
  readonly size: number;
  readonly stride: number;
  readonly mean: Float64Array;
  readonly covariance: Float64Array;
  /** The Kalman update. */
  observe(measurement: Measurement): void;
  /** The lower Cholesky factor, with a zero column for each direction that has no variance. */
  factor(): Float64Array;
}
