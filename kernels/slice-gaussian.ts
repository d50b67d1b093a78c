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
  /** Adds Q and projects back to this form, which keeps each slice's joint covariance with the elasticities. */
  predict(drift: DriftStep): void;
  /** Lifts each mean to half its standard deviation, then takes the cells one at a time under a Gamma prior on the rate. */
  update(observation: Observation): void;
  variances(out: Float64Array): void;
}

/** Where a slice's own parameter stands in the state. */
export const stateIndex = ({ slices, classes }: HybridShape, slice: number, own: number): number =>
  own < classes ? slice * classes + own : slices * classes + slice;

/** Adds P · gradient to `out`: one pass for each elasticity's share of the gradient, then one for the residuals. */
export function multiplyBySlices(
  belief: SliceGaussian,
  shape: HybridShape,
  gradient: Float64Array,
  out: Float64Array,
): void {
  const { stride, shared, regression, residual } = belief;
  const { slices, classes } = shape;
  const anchors = out.length - 3;
  for (let anchor = 0; anchor < 3; anchor++) {
    let pull = gradient[anchors + anchor];
    for (let slice = 0; slice < slices; slice++) {
      for (let own = 0; own <= classes; own++)
        pull += regression[(3 * slice + anchor) * stride + own] * gradient[stateIndex(shape, slice, own)];
    }
    for (let moved = 0; moved < 3; moved++) {
      const step = shared[3 * moved + anchor] * pull;
      out[anchors + moved] += step;
      for (let slice = 0; slice < slices; slice++) {
        for (let own = 0; own <= classes; own++)
          out[stateIndex(shape, slice, own)] += regression[(3 * slice + moved) * stride + own] * step;
      }
    }
  }
  for (let slice = 0; slice < slices; slice++) {
    for (let own = 0; own <= classes; own++) {
      for (let other = 0, row = (slice * stride + own) * stride; other <= classes; other++)
        out[stateIndex(shape, slice, own)] +=
          residual[row + other] * gradient[stateIndex(shape, slice, other)];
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
