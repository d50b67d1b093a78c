import { factorize, rowStart, solve, solveTransposed } from './triangle.js';

/** A normal distribution by its mean and Cholesky factor. The shared parameters come first. */
export interface Normal {
  readonly mean: Float64Array;
  readonly root: Float64Array;
}

/** A product that is wider than the prior by this factor, or as many of its deviations away, comes from noise. */
const WIDEST = 1.5;
const FARTHEST = 4;

/** The shared parameters' posterior, as their prior times what each slice alone has made of it. */
export class SharedPosterior implements Normal {
  readonly mean: Float64Array;
  readonly root: Float64Array;
  private readonly precision: Float64Array;
  private readonly column: Float64Array;

  constructor(private readonly size: number) {
    this.mean = new Float64Array(size);
    this.root = new Float64Array(rowStart(size));
    this.precision = new Float64Array(rowStart(size));
    this.column = new Float64Array(size);
  }

  /** Returns whether the result can be trusted. With very few particles, it cannot. */
  combine(prior: Normal, slices: readonly Normal[]): boolean {
    const { mean, root, precision, size } = this;
    precision.fill(0);
    mean.fill(0);
    for (const slice of slices) this.addInverse(slice.root, 1, precision, slice.mean);
    this.addInverse(prior.root, 1 - slices.length, precision, prior.mean);
    factorize(precision, size);
    solve(precision, mean);
    solveTransposed(precision, mean);
    this.addInverse(precision, 1, root.fill(0), null);
    factorize(root, size);

    const distance = this.column;
    for (let row = 0; row < size; row++) distance[row] = mean[row] - prior.mean[row];
    solve(prior.root, distance);
    return distance.every((deviations, row) => {
      const pivot = rowStart(row) + row;
      const before = prior.root[pivot];
      if (before === 0) mean[row] = prior.mean[row];
      const kept = before === 0 || (root[pivot] > 0 && slices.every((slice) => slice.root[pivot] > 0));
      return kept && root[pivot] <= WIDEST * before && Math.abs(deviations) <= FARTHEST;
    });
  }

  /** Adds `times` the inverse of a factored matrix to `sum`, and its product with `centre` to the mean. */
  private addInverse(
    factor: Float64Array,
    times: number,
    sum: Float64Array,
    centre: Float64Array | null,
  ): void {
    const { column, mean, size } = this;
    for (let row = 0; row < size; row++) {
      for (let at = 0; at < size; at++) column[at] = at === row ? times : 0;
      solve(factor, column);
      solveTransposed(factor, column);
      for (let at = 0; at <= row; at++) sum[rowStart(row) + at] += column[at];
      if (centre) for (let at = 0; at < size; at++) mean[row] += column[at] * centre[at];
    }
  }
}
