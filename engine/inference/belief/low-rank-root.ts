import type { HybridShape } from '../../../kernels/hybrid-shape.js';
import { type LowRankParts, rowsBySlice } from '../../../kernels/low-rank.js';
import type { Root } from './belief.js';

/** A variance below this share of what it was before the earlier parameters were known is rounding error. */
const ROUNDING = 1e-14;

/**
 * The Cholesky factor of D + U·Uᵀ in linear time and memory, so that the same normal numbers give the same draw as
 * with a dense covariance. Write the state's error as d + U·z, with z standard normal and d of the covariance
 * D = M·V·Mᵀ. Then M⁻¹ times the error has the entries eᵢ + rᵢ·z, where the eᵢ are independent with the variances V,
 * and rᵢ is a row of M⁻¹·U. A Kalman filter on z takes them in turn, and gives each one's variance given the earlier ones.
 */
export class LowRankRoot implements Root {
  private readonly rank: number;
  private readonly side: number;
  private readonly rows: Int32Array;
  /** D = M·V·Mᵀ: below each block's diagonal the unit lower triangle M, and on it V. */
  private readonly blocks: Float64Array;
  /** M⁻¹·U, by row. */
  private readonly loadings: Float64Array;
  /** Per parameter: its standard deviation given the earlier ones, and how far a draw of that size moves the mean of z. */
  private readonly sd: Float64Array;
  private readonly gains: Float64Array;
  private readonly meanOfZ: Float64Array;
  private readonly drawn: Float64Array;

  constructor(shape: HybridShape, { rank, blocks, columns }: LowRankParts) {
    this.rank = rank;
    this.side = shape.classes + 1;
    this.rows = rowsBySlice(shape);
    const size = this.rows.length;
    this.blocks = blocks.slice();
    this.loadings = new Float64Array(size * rank);
    for (let index = 0; index < size; index++) {
      for (let at = 0; at < rank; at++)
        this.loadings[this.rows[index] * rank + at] = columns[index * rank + at];
    }
    this.sd = new Float64Array(size);
    this.gains = new Float64Array(size * rank);
    this.meanOfZ = new Float64Array(rank);
    this.drawn = new Float64Array(size);
    for (let slice = 0; slice < shape.slices; slice++) this.factorBlock(slice * this.side);
    this.followZ();
  }

  multiply(vector: Float64Array, out: Float64Array): void {
    const { rank, side, rows, blocks, loadings, sd, gains, meanOfZ, drawn } = this;
    meanOfZ.fill(0);
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index];
      let value = sd[index] * vector[index];
      for (let at = 0; at < rank; at++) {
        value += loadings[row * rank + at] * meanOfZ[at];
        meanOfZ[at] += gains[index * rank + at] * vector[index];
      }
      drawn[row] = value;
      const own = row * side < blocks.length ? row % side : 0;
      for (let earlier = 0; earlier < own; earlier++)
        value += blocks[row * side + earlier] * drawn[row - own + earlier];
      out[index] += value;
    }
  }

  private factorBlock(first: number): void {
    const { rank, side, blocks, loadings } = this;
    const before = Array.from({ length: side }, (_, own) => blocks[(first + own) * side + own]);
    for (let own = 0; own < side; own++) {
      const pivotRow = first + own;
      const pivot = blocks[pivotRow * side + own];
      const isNil = !(pivot > ROUNDING * before[own] && pivot > 0);
      if (isNil) blocks[pivotRow * side + own] = 0;
      // From the last row up, so that the entries of this column are still undivided where they are read.
      for (let row = first + side - 1; row > pivotRow; row--) {
        const share = isNil ? 0 : blocks[row * side + own] / pivot;
        if (share !== 0) {
          for (let other = own + 1; other <= row - first; other++)
            blocks[row * side + other] -= share * blocks[(first + other) * side + own];
          for (let at = 0; at < rank; at++)
            loadings[row * rank + at] -= share * loadings[pivotRow * rank + at];
        }
        blocks[row * side + own] = share;
      }
    }
  }

  private followZ(): void {
    const { rank, side, rows, blocks, loadings, sd, gains } = this;
    const covariance = new Float64Array(rank * rank);
    for (let at = 0; at < rank; at++) covariance[at * rank + at] = 1;
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index];
      const [loading, gain] = [row * rank, index * rank];
      let variance = row * side < blocks.length ? blocks[row * side + (row % side)] : 0;
      let before = variance;
      for (let at = 0; at < rank; at++) {
        let sum = 0;
        for (let other = 0; other < rank; other++)
          sum += covariance[at * rank + other] * loadings[loading + other];
        gains[gain + at] = sum;
        variance += sum * loadings[loading + at];
        before += loadings[loading + at] * loadings[loading + at];
      }
      sd[index] = variance > ROUNDING * before ? Math.sqrt(variance) : 0;
      for (let at = 0; at < rank; at++) gains[gain + at] = sd[index] > 0 ? gains[gain + at] / sd[index] : 0;
      for (let at = 0; at < rank; at++) {
        const weight = gains[gain + at];
        for (let other = 0; other < rank; other++)
          covariance[at * rank + other] -= weight * gains[gain + other];
      }
    }
  }
}
