import { doubleAt, intAt } from './memory';

/** sum + a·b on two doubles. */
function more(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

function addTo(at: usize, sign: v128, low: v128, high: v128): void {
  v128.store(at, more(v128.load(at), sign, low));
  v128.store(at, more(v128.load(at, 16), sign, high), 16);
}

/**
 * Four rows of target += sign · A · B, in tiles of 4 × 4 that stay in registers. `width` is a multiple of four and
 * `depth` at least 1. Steps are in bytes. A has one for either direction, so that it can be read transposed.
 */
export function addProduct(
  target: usize,
  targetStep: usize,
  sign: f64,
  a: usize,
  aRowStep: usize,
  aDepthStep: usize,
  b: usize,
  bStep: usize,
  width: i32,
  depth: i32,
): void {
  const length = <usize>depth * bStep;
  for (const last = b + <usize>width * 8; b < last; b += 32, target += 32) {
    let a0 = f64x2.splat(0);
    let a1 = a0;
    let b0 = a0;
    let b1 = a0;
    let c0 = a0;
    let c1 = a0;
    let d0 = a0;
    let d1 = a0;
    let left = a;
    let right = b;
    const end = b + length;
    do {
      const low = v128.load(right);
      const high = v128.load(right, 16);
      let at = left;
      let weight = v128.load64_splat(at);
      a0 = more(a0, weight, low);
      a1 = more(a1, weight, high);
      weight = v128.load64_splat((at += aRowStep));
      b0 = more(b0, weight, low);
      b1 = more(b1, weight, high);
      weight = v128.load64_splat((at += aRowStep));
      c0 = more(c0, weight, low);
      c1 = more(c1, weight, high);
      weight = v128.load64_splat(at + aRowStep);
      d0 = more(d0, weight, low);
      d1 = more(d1, weight, high);
      left += aDepthStep;
      right += bStep;
    } while (right < end);
    const signs = f64x2.splat(sign);
    addTo(target, signs, a0, a1);
    addTo(target + targetStep, signs, b0, b1);
    addTo(target + 2 * targetStep, signs, c0, c1);
    addTo(target + 3 * targetStep, signs, d0, d1);
  }
}

/** target = Σ weights[k] · (the row at the address rows[k]), over a multiple of four. It may be one of the rows. */
export function combine(target: usize, rows: usize, weights: usize, count: i32, width: i32): void {
  const end = <usize>width * 8;
  let offset: usize = 0;
  for (; offset + 96 <= end; offset += 96) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let e = a;
    let f = a;
    for (let term = 0; term < count; term++) {
      const at = <usize>intAt(rows, term) + offset;
      const weight = f64x2.splat(doubleAt(weights, term));
      a = more(a, weight, v128.load(at));
      b = more(b, weight, v128.load(at, 16));
      c = more(c, weight, v128.load(at, 32));
      d = more(d, weight, v128.load(at, 48));
      e = more(e, weight, v128.load(at, 64));
      f = more(f, weight, v128.load(at, 80));
    }
    const at = target + offset;
    v128.store(at, a);
    v128.store(at, b, 16);
    v128.store(at, c, 32);
    v128.store(at, d, 48);
    v128.store(at, e, 64);
    v128.store(at, f, 80);
  }
  for (; offset < end; offset += 32) {
    let a = f64x2.splat(0);
    let b = a;
    for (let term = 0; term < count; term++) {
      const at = <usize>intAt(rows, term) + offset;
      const weight = f64x2.splat(doubleAt(weights, term));
      a = more(a, weight, v128.load(at));
      b = more(b, weight, v128.load(at, 16));
    }
    v128.store(target + offset, a);
    v128.store(target + offset, b, 16);
  }
}

/** For short rows, where a call of memory.fill costs more than the work. `width` is a multiple of four. */
export function clear(target: usize, width: i32): void {
  for (const end = target + <usize>width * 8; target < end; target += 32) {
    v128.store(target, f64x2.splat(0));
    v128.store(target, f64x2.splat(0), 16);
  }
}

/** target = weight · source, over a multiple of four. */
export function setScaled(target: usize, source: usize, weight: f64, width: i32): void {
  const weights = f64x2.splat(weight);
  for (const end = target + <usize>width * 8; target < end; target += 32, source += 32) {
    v128.store(target, f64x2.mul(weights, v128.load(source)));
    v128.store(target, f64x2.mul(weights, v128.load(source, 16)), 16);
  }
}
