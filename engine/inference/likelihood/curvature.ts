import { log } from '../../../kernels/portable-math.js';

/** A dense curvature M of a log-likelihood, and its solves under a normal prior with a diagonal covariance D². */
export class Curvature {
  /** M, row by row. Only the lower triangle counts. */
  readonly matrix: Float64Array;
  /** D, as of the last `factor`. */
  readonly sd: Float64Array;
  /** L, where L·Lᵀ = I + D·M·D. Counting in standard deviations accepts a parameter that has none. */
  private readonly root: Float64Array;

  constructor(private readonly size: number) {
    this.matrix = new Float64Array(size * size);
    this.sd = new Float64Array(size);
    this.root = new Float64Array(size * size);
  }

  /** Call it after writing `matrix` and `sd`. */
  factor(): void {
    const { size, matrix, sd, root } = this;
    for (let row = 0; row < size; row++) {
      for (let column = 0; column <= row; column++) {
        let sum = sd[row] * matrix[row * size + column] * sd[column];
        for (let at = 0; at < column; at++) sum -= root[row * size + at] * root[column * size + at];
        // A pivot is at least 1, but for rounding.
        root[row * size + column] =
          column < row ? sum / root[column * (size + 1)] : Math.sqrt(1 + Math.max(0, sum));
      }
    }
  }

  /** ln det L */
  logDeterminant(): number {
    let sum = 0;
    for (let row = 0; row < this.size; row++) sum += log(this.root[row * (this.size + 1)]);
    return sum;
  }

  /** vector ← L⁻¹ · vector */
  forward(vector: Float64Array): void {
    const { size, root } = this;
    for (let row = 0; row < size; row++) {
      let sum = vector[row];
      for (let at = 0; at < row; at++) sum -= root[row * size + at] * vector[at];
      vector[row] = sum / root[row * (size + 1)];
    }
  }

  /** vector ← L⁻ᵀ · vector */
  backward(vector: Float64Array): void {
    const { size, root } = this;
    for (let row = size - 1; row >= 0; row--) {
      const value = (vector[row] /= root[row * (size + 1)]);
      for (let at = 0; at < row; at++) vector[at] -= root[row * size + at] * value;
    }
  }

  /** out ← out − M · vector */
  subtractProduct(vector: Float64Array, out: Float64Array): void {
    const { size, matrix } = this;
    for (let row = 0; row < size; row++) {
      let sum = matrix[row * (size + 1)] * vector[row];
      for (let at = 0; at < row; at++) {
        sum += matrix[row * size + at] * vector[at];
        out[at] -= matrix[row * size + at] * vector[row];
      }
      out[row] -= sum;
    }
  }
}
