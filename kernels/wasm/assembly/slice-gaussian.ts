import { addScaled, less } from './dense';
import { doubleAt, pairAt, setDouble, setPair } from './memory';

/** Laid out by ../slice-gaussian.ts, in this order. Rows hold `stride` doubles, a multiple of four. */
@unmanaged
export class Slices {
  slices: i32;
  classes: i32;
  stride: i32;
  mean: usize;
  shared: usize;
  regression: usize;
  residual: usize;
  markups: usize;
  anchorWeights: usize;
  bookings: usize;
  open: usize;
  lowest: usize;
  variances: usize;
  /** Per slice, a row: how far its mean has moved, leaving aside what follows from the elasticities. */
  moved: usize;
  /** Three rows. */
  scratch: usize;
  /** Per cell on sale: the mean and the variance of its rate, given the cells before it. */
  rates: usize;
  rateVariances: usize;
}

/** A 3 × 3 matrix. */
const INVERSE = memory.data(72, 8);

export function rowOf(belief: Slices, array: usize, row: i32): usize {
  return array + <usize>(row * belief.stride) * 8;
}

export function stateIndex(belief: Slices, slice: i32, own: i32): i32 {
  return own < belief.classes ? slice * belief.classes + own : belief.slices * belief.classes + slice;
}

/** Rewrites a slice's regression rows R as `matrix` · R, and adds `sign` · Rᵀ · matrix · R to its residual. */
function transform(belief: Slices, slice: i32, matrix: usize, sign: f64): void {
  const stride = belief.stride;
  const line = <usize>stride * 8;
  const rows = rowOf(belief, belief.regression, 3 * slice);
  const old = belief.scratch;
  memory.copy(old, rows, 3 * line);
  memory.fill(rows, 0, 3 * line);
  for (let entry = 0; entry < 9; entry++) {
    addScaled(
      rows + <usize>(entry / 3) * line,
      old + <usize>(entry % 3) * line,
      doubleAt(matrix, entry),
      stride,
    );
  }
  for (let own = 0; own <= belief.classes; own++) {
    const target = rowOf(belief, belief.residual, slice * stride + own);
    const a = f64x2.splat(-sign * doubleAt(old, own));
    const b = f64x2.splat(-sign * doubleAt(old + line, own));
    const c = f64x2.splat(-sign * doubleAt(old + 2 * line, own));
    for (let index = 0; index < stride; index += 2) {
      const two = less(less(pairAt(target, index), a, pairAt(rows, index)), b, pairAt(rows + line, index));
      setPair(target, index, less(two, c, pairAt(rows + 2 * line, index)));
    }
  }
}

/** Turns regression and residual into each slice's covariance with the elasticities, and with itself. */
export function expandSlices(belief: Slices): void {
  for (let slice = 0; slice < belief.slices; slice++) transform(belief, slice, belief.shared, 1);
}

/** The reverse of `expandSlices`. An elasticity without variance of its own explains nothing. */
export function projectSlices(belief: Slices): void {
  memory.copy(INVERSE, belief.shared, 72);
  for (let pivot = 0; pivot < 3; pivot++) {
    const diagonal = doubleAt(INVERSE, 4 * pivot);
    const inverse = diagonal > 1e-14 * doubleAt(belief.shared, 4 * pivot) && diagonal > 0 ? 1 / diagonal : 0;
    setDouble(INVERSE, 4 * pivot, 1);
    for (let at = 3 * pivot; at < 3 * pivot + 3; at++)
      setDouble(INVERSE, at, doubleAt(INVERSE, at) * inverse);
    for (let row = 0; row < 3; row++) {
      if (row == pivot) continue;
      const weight = doubleAt(INVERSE, 3 * row + pivot);
      setDouble(INVERSE, 3 * row + pivot, 0);
      for (let column = 0; column < 3; column++) {
        const at = 3 * row + column;
        setDouble(INVERSE, at, doubleAt(INVERSE, at) - weight * doubleAt(INVERSE, 3 * pivot + column));
      }
    }
  }
  for (let slice = 0; slice < belief.slices; slice++) transform(belief, slice, INVERSE, -1);
}

export function sliceVariances(belief: Slices): void {
  const stride = belief.stride;
  const shared = belief.shared;
  for (let slice = 0; slice < belief.slices; slice++) {
    const rows = rowOf(belief, belief.regression, 3 * slice);
    for (let own = 0; own <= belief.classes; own++) {
      const a = doubleAt(rows, own);
      const b = doubleAt(rows, stride + own);
      const c = doubleAt(rows, 2 * stride + own);
      const squares = a * a * doubleAt(shared, 0) + b * b * doubleAt(shared, 4) + c * c * doubleAt(shared, 8);
      const products =
        a * b * doubleAt(shared, 1) + a * c * doubleAt(shared, 2) + b * c * doubleAt(shared, 5);
      const variance =
        doubleAt(rowOf(belief, belief.residual, slice * stride + own), own) + squares + 2 * products;
      setDouble(belief.variances, stateIndex(belief, slice, own), variance > 0 ? variance : 0);
    }
  }
  const anchors = belief.slices * (belief.classes + 1);
  for (let anchor = 0; anchor < 3; anchor++)
    setDouble(belief.variances, anchors + anchor, max<f64>(0, doubleAt(shared, 4 * anchor)));
}
