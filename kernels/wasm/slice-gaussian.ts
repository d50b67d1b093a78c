import { type DriftStep, membersOf } from '../drift-step.js';
import type { HybridShape } from '../hybrid-shape.js';
import type { Observation } from '../observation.js';
import { type SliceGaussian, type SliceGaussianSpec, stateIndex } from '../slice-gaussian.js';
import type { Allocate, Allocation } from './arena.js';

function layOut({ slices, classes }: HybridShape, stride: number) {
  const size = slices * (classes + 1) + 3;
  return {
    mean: [Float64Array, size],
    shared: [Float64Array, 9],
    regression: [Float64Array, slices * 3 * stride],
    residual: [Float64Array, slices * stride * stride],
    markups: [Float64Array, classes],
    anchorWeights: [Float64Array, 3 * slices],
    bookings: [Float64Array, slices * classes],
    open: [Float64Array, slices * classes],
    lowest: [Float64Array, slices * classes],
    variances: [Float64Array, size],
    moved: [Float64Array, slices * stride],
    scratch: [Float64Array, 3 * stride],
    rates: [Float64Array, slices * classes],
    rateVariances: [Float64Array, slices * classes],
  } as const;
}

export class WasmSliceGaussian implements SliceGaussian {
  readonly mean: Float64Array;
  readonly stride: number;
  readonly shared: Float64Array;
  readonly regression: Float64Array;
  readonly residual: Float64Array;
  readonly rates: Float64Array;
  readonly rateVariances: Float64Array;
  /** A common factor, with zeros outside its members. */
  private part?: Float64Array;
  private readonly shape: HybridShape;
  private readonly memory: Allocation<ReturnType<typeof layOut>>;

  constructor(allocate: Allocate, { shape, mean, covariance }: SliceGaussianSpec) {
    this.shape = shape;
    this.stride = Math.ceil((shape.classes + 1) / 4) * 4;
    this.memory = allocate(layOut(shape, this.stride), [shape.slices, shape.classes, this.stride]);
    const { kernels, arrays, record } = this.memory;
    this.mean = arrays.mean;
    this.shared = arrays.shared;
    this.regression = arrays.regression;
    this.residual = arrays.residual;
    this.rates = arrays.rates;
    this.rateVariances = arrays.rateVariances;
    arrays.mean.set(mean);
    arrays.markups.set(shape.markups);
    arrays.anchorWeights.set(shape.anchorWeights);
    this.addJoint(covariance);
    kernels.projectSlices(record);
  }

  predict(drift: DriftStep): void {
    const { sd, factors } = drift;
    const { kernels, record } = this.memory;
    const { shape, stride, residual, shared } = this;
    kernels.expandSlices(record);
    for (let slice = 0; slice < shape.slices; slice++) {
      for (let own = 0; own <= shape.classes; own++) {
        const step = sd[stateIndex(shape, slice, own)];
        residual[(slice * stride + own) * stride + own] += step * step;
      }
    }
    for (let anchor = 0, at = sd.length - 3; anchor < 3; anchor++, at++)
      shared[4 * anchor] += sd[at] * sd[at];
    for (let factor = 0; factor < factors.length; factor++)
      this.addFactor(factors[factor], membersOf(drift, factor));
    kernels.projectSlices(record);
  }

  update({ bookings, open, lowest }: Observation): void {
    const { kernels, arrays, record } = this.memory;
    arrays.bookings.set(bookings);
    arrays.open.set(open);
    arrays.lowest.set(lowest);
    kernels.observeSlices(record);
  }

  variances(out: Float64Array): void {
    this.memory.kernels.sliceVariances(this.memory.record);
    out.set(this.memory.arrays.variances);
  }

  /** Adds f·fᵀ to the expanded form. It visits only the slices that the factor moves. */
  private addFactor(factor: Float64Array, members: readonly number[]): void {
    const { slices, classes } = this.shape;
    const part = (this.part ??= new Float64Array(factor.length));
    let [first, end] = [slices, 0];
    for (const index of members) {
      const slice = index < slices * classes ? Math.floor(index / classes) : index - slices * classes;
      part[index] = factor[index];
      first = Math.min(first, slice);
      end = Math.max(end, Math.min(slices, slice + 1));
    }
    this.addJoint({ at: (row, column) => part[row] * part[column] }, first, end);
    for (const index of members) part[index] = 0;
  }

  /** Adds to the expanded form. */
  private addJoint(covariance: SliceGaussianSpec['covariance'], first = 0, end = this.shape.slices): void {
    const { shape, stride, shared, regression, residual } = this;
    const anchors = this.mean.length - 3;
    for (let entry = 0; entry < 9; entry++)
      shared[entry] += covariance.at(anchors + Math.floor(entry / 3), anchors + (entry % 3));
    for (let slice = first; slice < end; slice++) {
      for (let own = 0; own <= shape.classes; own++) {
        const index = stateIndex(shape, slice, own);
        if (covariance.at(index, index) === 0) continue;
        for (let anchor = 0; anchor < 3; anchor++)
          regression[(3 * slice + anchor) * stride + own] += covariance.at(anchors + anchor, index);
        for (let other = 0; other <= shape.classes; other++) {
          residual[(slice * stride + own) * stride + other] += covariance.at(
            index,
            stateIndex(shape, slice, other),
          );
        }
      }
    }
  }
}
