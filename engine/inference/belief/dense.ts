import { type DriftStep, membersOf } from '../../../kernels/drift-step.js';
import type { Gaussian, SparseRows } from '../../../kernels/gaussian.js';
import { savedArray, type SavedEstimator } from '../saved.js';
import {
  type Belief,
  type Entries,
  type LinearMeasurement,
  type Root,
  varianceFromEntries,
} from './belief.js';

const NO_NOISE = new Float64Array(0);

/** For a lower triangle with `stride` entries to a row. */
export const denseRoot = (factor: Float64Array, stride: number): Root => ({
  multiply(vector, out) {
    for (let row = 0; row < out.length; row++) {
      let sum = out[row];
      for (let column = 0; column <= row; column++) sum += factor[row * stride + column] * vector[column];
      out[row] = sum;
    }
  },
});

/** Keeps every entry of P: exact for any demand model, in n² memory and n³ time. */
export class DenseBelief implements Belief {
  readonly form = 'dense';
  readonly size: number;
  readonly mean: Float64Array;
  private zeros = NO_NOISE;

  constructor(readonly gaussian: Gaussian) {
    this.size = gaussian.size;
    this.mean = gaussian.mean;
  }

  at(row: number, column: number): number {
    const { covariance, stride } = this.gaussian;
    return covariance[Math.max(row, column) * stride + Math.min(row, column)];
  }

  /** Sets P from its entries. */
  fill(entries: Entries): this {
    const { covariance, size, stride } = this.gaussian;
    for (let row = 0; row < size; row++) {
      for (let column = 0; column <= row; column++)
        covariance[row * stride + column] = entries.at(row, column);
    }
    return this;
  }

  /** Takes the mean and the covariance of another belief. */
  copy(other: Belief): this {
    const { covariance, size, stride } = this.gaussian;
    this.mean.set(other.mean);
    for (let row = 0; row < size; row++) other.covariancesOf(row, 0, covariance.subarray(row * stride));
    return this;
  }

  addDrift(step: DriftStep): void {
    const { covariance, size, stride } = this.gaussian;
    const { sd, factors } = step;
    for (let row = 0; row < size; row++) covariance[row * stride + row] += sd[row] * sd[row];
    for (const [index, factor] of factors.entries()) {
      const members = membersOf(step, index);
      for (let at = 0; at < members.length; at++) {
        const row = members[at];
        for (let other = 0; other <= at; other++)
          covariance[row * stride + members[other]] += factor[row] * factor[members[other]];
      }
    }
  }

  observe({ rows, innovation, noise, shared, sequential }: LinearMeasurement): void {
    if (!innovation && this.zeros.length < noise.length) this.zeros = new Float64Array(noise.length);
    this.gaussian.observe({
      rows,
      innovation: innovation ?? this.zeros,
      noise,
      correlated: shared?.rows ?? 0,
      sharedNoise: shared?.triangle() ?? NO_NOISE,
      sequential,
    });
  }

  scale(factors: Float64Array): void {
    for (let index = 0; index < this.size; index++) this.mean[index] *= factors[index];
    this.fill({ at: (row, column) => factors[row] * factors[column] * this.at(row, column) });
  }

  variances(out: Float64Array): void {
    for (let index = 0; index < this.size; index++) out[index] = Math.max(0, this.at(index, index));
  }

  varianceOf(rows: SparseRows, row: number, noise = 0): number {
    return varianceFromEntries(this, rows, row, noise);
  }

  multiply(vector: Float64Array, out: Float64Array): void {
    const { covariance, size, stride } = this.gaussian;
    for (let column = 0; column < size; column++) {
      const weight = vector[column];
      if (weight === 0) continue;
      for (let row = 0; row < column; row++) out[row] += covariance[column * stride + row] * weight;
      for (let row = column; row < size; row++) out[row] += covariance[row * stride + column] * weight;
    }
  }

  covariancesOf(parameter: number, first: number, out: Float64Array): void {
    for (let other = first; other <= parameter; other++) out[other - first] = this.at(parameter, other);
  }

  root(): Root {
    return denseRoot(this.gaussian.factor(), this.gaussian.stride);
  }

  save(): SavedEstimator {
    const { covariance, size, stride } = this.gaussian;
    const triangle = new Float64Array((size * (size + 1)) / 2);
    for (let row = 0; row < size; row++)
      triangle.set(covariance.subarray(row * stride, row * stride + row + 1), (row * (row + 1)) / 2);
    return { estimate: this.mean.slice(), covariance: triangle };
  }

  restore(saved: SavedEstimator): void {
    const { size } = this;
    const triangle = savedArray(saved, 'covariance', (size * (size + 1)) / 2);
    this.mean.set(savedArray(saved, 'estimate', size));
    this.fill({ at: (row, column) => triangle[(row * (row + 1)) / 2 + column] });
  }
}
