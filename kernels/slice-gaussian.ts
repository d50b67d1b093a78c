import type { DriftStep } from './drift-step.js';
import type { HybridShape } from './hybrid-shape.js';
import type { Observation } from './observation.js';
import type { RandomKey } from './random.js';

/** A belief about the hybrid model's state, in which slices are independent once the elasticities are known. */
export interface SliceGaussianSpec {
  shape: HybridShape;
  mean: Float64Array;
  /** Only each slice's joint covariance with the elasticities is read. */
  covariance: { at(row: number, column: number): number };
}

/** Particles of the elasticities alone, drawn from such a belief. */
export interface MarginalCloudSpec extends SliceGaussianSpec {
  particles: number;
  key: RandomKey;
}

/** Takes O(n) time and memory. A slice's own parameters are its classes' independent demand, then its volume. */
export interface SliceGaussian {
  readonly mean: Float64Array;
  /** Entries to a row of `regression` and `residual`; at least classes + 1. */
  readonly stride: number;
  /** 3 × 3: the covariance of the elasticities. */
  readonly shared: Float64Array;
  /** [slice][anchor][own parameter]: how the slice's mean follows the elasticities. */
  readonly regression: Float64Array;
  /** [slice][own parameter][own parameter], `stride` rows to a slice: the covariance given the elasticities. */
  readonly residual: Float64Array;
  /** After an update, for each cell that was on sale: the mean and the variance of its rate, given the cells before it. */
  readonly rates: Float64Array;
  readonly rateVariances: Float64Array;
  /** Adds Q and projects back to this form, which keeps each slice's joint covariance with the elasticities. */
  predict(drift: DriftStep): void;
  /** Lifts each mean to half its standard deviation, then takes the cells one at a time under a Gamma prior on the rate. */
  update(observation: Observation): void;
  variances(out: Float64Array): void;
}

/** Where a slice's own parameter stands in the state. */
export const stateIndex = ({ slices, classes }: HybridShape, slice: number, own: number): number =>
  own < classes ? slice * classes + own : slices * classes + slice;

/** The gradient by each elasticity, with the slices following it by their regression. */
function pullsOf(
  { stride, regression }: SliceGaussian,
  shape: HybridShape,
  gradient: Float64Array,
): number[] {
  let [first, second, third] = gradient.subarray(-3);
  for (let slice = 0; slice < shape.slices; slice++) {
    for (let own = 0, at = 3 * slice * stride; own <= shape.classes; own++, at++) {
      const slope = gradient[stateIndex(shape, slice, own)];
      first += regression[at] * slope;
      second += regression[at + stride] * slope;
      third += regression[at + 2 * stride] * slope;
    }
  }
  return [first, second, third];
}

/** An entry of P. */
export function entryBySlices(
  belief: SliceGaussian,
  shape: HybridShape,
  row: number,
  column: number,
): number {
  const { stride, shared, regression, residual } = belief;
  const { slices, classes } = shape;
  const [cells, levels] = [slices * classes, slices * (classes + 1)];
  const sliceOf = (index: number): number => (index < cells ? Math.floor(index / classes) : index - cells);
  const ownOf = (index: number): number => (index < cells ? index % classes : classes);
  const slope = (index: number, anchor: number): number =>
    index < levels
      ? regression[(3 * sliceOf(index) + anchor) * stride + ownOf(index)]
      : Number(index - levels === anchor);
  const inOneSlice = row < levels && column < levels && sliceOf(row) === sliceOf(column);
  let sum = inOneSlice ? residual[(sliceOf(row) * stride + ownOf(row)) * stride + ownOf(column)] : 0;
  for (let entry = 0; entry < 9; entry++)
    sum += slope(row, Math.floor(entry / 3)) * shared[entry] * slope(column, entry % 3);
  return sum;
}

/** Adds P · gradient to `out`: what goes through each elasticity, and then through the slice's residual. */
export function multiplyBySlices(
  belief: SliceGaussian,
  shape: HybridShape,
  gradient: Float64Array,
  out: Float64Array,
): void {
  const { stride, shared, regression, residual } = belief;
  const { slices, classes } = shape;
  for (const [anchor, pull] of pullsOf(belief, shape, gradient).entries()) {
    const [a, b, c] = [shared[anchor] * pull, shared[3 + anchor] * pull, shared[6 + anchor] * pull];
    out[out.length - 3] += a;
    out[out.length - 2] += b;
    out[out.length - 1] += c;
    for (let slice = 0; slice < slices; slice++) {
      for (let own = 0, at = 3 * slice * stride; own <= classes; own++, at++) {
        const index = own < classes ? slice * classes + own : slices * classes + slice;
        out[index] =
          out[index] + regression[at] * a + regression[at + stride] * b + regression[at + 2 * stride] * c;
      }
    }
  }
  for (let slice = 0; slice < slices; slice++) {
    const [first, volume] = [slice * classes, slices * classes + slice];
    // The cheap classes that were closed have no gradient.
    let end = classes;
    while (end > 0 && gradient[first + end - 1] === 0) end--;
    for (let own = 0, row = slice * stride * stride; own <= classes; own++, row += stride) {
      const index = own < classes ? first + own : volume;
      let sum = out[index];
      for (let other = 0; other < end; other++) sum += residual[row + other] * gradient[first + other];
      out[index] = sum + residual[row + classes] * gradient[volume];
    }
  }
}

/** Multiplies each demand and volume by its factor, in the mean and in P. The elasticities stay as they are. */
export function scaleBySlices(belief: SliceGaussian, shape: HybridShape, factors: Float64Array): void {
  const { mean, stride, regression, residual } = belief;
  for (let slice = 0; slice < shape.slices; slice++) {
    for (let own = 0; own <= shape.classes; own++) {
      const factor = factors[stateIndex(shape, slice, own)];
      mean[stateIndex(shape, slice, own)] *= factor;
      for (let anchor = 0; anchor < 3; anchor++) regression[(3 * slice + anchor) * stride + own] *= factor;
      for (let other = 0; other <= shape.classes; other++)
        residual[(slice * stride + own) * stride + other] *=
          factor * factors[stateIndex(shape, slice, other)];
    }
  }
}
