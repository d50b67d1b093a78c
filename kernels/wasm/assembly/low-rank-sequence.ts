import { dot, less } from './dense';
import { LowRank } from './low-rank';
import { doubleAt, pairAt, setDouble, setPair } from './memory';
import { clear } from './products';

/*
 * Write the state's error as d + U·u, with standard normal weights u. A whitened row of the update says z·u + ε = y, with a
 * standard normal ε of its own. So a small Kalman filter of u gives each row's innovation given all rows before it.
 */

/** Most rows tell next to nothing of u. Leaving one out costs the expected log-likelihood less than half of this. */
const NEGLIGIBLE: f64 = 1e-4;

function rowOf(belief: LowRank, row: i32): usize {
  return belief.weightBelief + <usize>(row * belief.room) * 8;
}

export function startSequence(belief: LowRank, columns: i32): void {
  clear(belief.weightBelief, (columns + 2) * belief.room);
  for (let column = 0; column < columns; column++) setDouble(rowOf(belief, column), column, 1);
}

/** `whitened` holds z in its first `columns` entries, and then y. Whitening divided both by the root of `variance`. */
export function takeInSequence(
  belief: LowRank,
  row: i32,
  whitened: usize,
  columns: i32,
  variance: f64,
): void {
  const mean = rowOf(belief, columns);
  const spread = rowOf(belief, columns + 1);
  const innovation = doubleAt(whitened, columns) - dot(whitened, mean, columns);
  setDouble(belief.innovation, row, innovation * sqrt(variance));
  setDouble(belief.noise, row, variance);
  if (dot(whitened, whitened, columns) < NEGLIGIBLE) return;

  const width = (columns + 3) & ~3;
  const step = <usize>belief.room * 8;
  for (let at = 0; at < width; at += 4) {
    let low = f64x2.splat(0);
    let high = low;
    for (let term = 0, from = belief.weightBelief + <usize>at * 8; term < columns; term++, from += step) {
      const weight = v128.load64_splat(whitened + <usize>term * 8);
      low = f64x2.add(low, f64x2.mul(weight, v128.load(from)));
      high = f64x2.add(high, f64x2.mul(weight, v128.load(from, 16)));
    }
    setPair(spread, at, low);
    setPair(spread, at + 2, high);
  }
  const total = 1 + dot(whitened, spread, columns);
  setDouble(belief.noise, row, total * variance);

  const inverse = f64x2.splat(1 / total);
  const negated = f64x2.splat(-innovation);
  for (let at = 0; at < width; at += 4) {
    const low = f64x2.mul(inverse, pairAt(spread, at));
    const high = f64x2.mul(inverse, pairAt(spread, at + 2));
    setPair(mean, at, less(pairAt(mean, at), negated, low));
    setPair(mean, at + 2, less(pairAt(mean, at + 2), negated, high));
    for (let term = 0, to = belief.weightBelief + <usize>at * 8; term < columns; term++, to += step) {
      const weight = v128.load64_splat(spread + <usize>term * 8);
      v128.store(to, less(v128.load(to), weight, low));
      v128.store(to, less(v128.load(to, 16), weight, high), 16);
    }
  }
}
