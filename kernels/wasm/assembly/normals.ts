import { ONE, add, all, minus, mul, plus, stored, sub } from './lanes';
import { splatAt } from './memory';
import { rotate, threefry } from './random';
import { Swarm } from './swarm';

/*
 * Standard normal draws by Box and Muller's transform. One 32-bit word gives a pair: 21 bits of radius, which reaches
 * 5.5 standard deviations, and 11 of angle. The work is cut into short loops, which overlap far better in the
 * processor than one long one.
 */

/** −2·log(1 + x) / x on [0, 1], to 5e-6; then the factor of a binary exponent. */
const RADIUS_SERIES = memory.data<f32>([
  -1.9997919,
  0.9955607,
  -0.6342978,
  0.38525847,
  -0.16884763,
  0.035823816,
  <f32>(-2 * Math.LN2),
]);
/** √2·sin(π·x / 4096) / x on [−1024, 1024], in powers of x², to 3e-6. */
const ANGLE_SERIES = memory.data<f32>([0.0010846828, -1.0630751e-10, 3.0486177e-18]);
const MASKS = memory.data<i32>([0x007fffff, 21 + 127 + 1, 1, 0x7fffffff]);

/**
 * Four floats for each of 1024 angles within ±π/2: the cosine, and two factors of the sine. The sign of the radius
 * covers the other half of the circle. The table has the upper half of what ../arena.ts reserves: among the module's
 * constants it would be wiped by each thread that joins.
 */
const ANGLES: usize = 16384;

/** Must be called before the first draw. */
export function tabulateAngles(): void {
  const one = stored(ONE);
  for (let index = 0, angle = ANGLES; index < 1024; index++, angle += 16) {
    const half = all(<f32>(((index << 22) >> 21) | 1));
    const q = mul(half, half);
    const tail = plus(splatAt(ANGLE_SERIES, 1), q, splatAt(ANGLE_SERIES, 2));
    const halfSine = mul(half, plus(splatAt(ANGLE_SERIES, 0), q, tail));
    const cosine = minus(one, halfSine, halfSine);
    v128.store32_lane(angle, cosine, 0);
    v128.store32_lane(angle, halfSine, 0, 4);
    v128.store32_lane(angle, f32x4.sqrt(add(one, cosine)), 0, 8);
  }
}

/**
 * Each lane is an SFC32 stream, seeded by the two vectors at `seed`. For every pair of draws it writes an odd number
 * below 2²², which stands for a uniform draw times that, and the word that it came from.
 */
function fillWords(seed: usize, out: usize, end: usize): void {
  let a = v128.load(seed);
  let b = v128.load(seed, 16);
  let c = i32x4.mul(v128.xor(a, rotate(b, 16)), i32x4.splat(0x9e3779b1));
  let counter = i32x4.splat(0);
  const odd = splatAt(MASKS, 2);
  for (let at = out; at < end; at += 32) {
    counter = i32x4.add(counter, odd);
    const word = i32x4.add(i32x4.add(a, b), counter);
    a = v128.xor(b, i32x4.shr_u(b, 9));
    b = i32x4.add(c, i32x4.shl(c, 3));
    c = i32x4.add(rotate(c, 21), word);
    v128.store(at, word, 16);
    v128.store(at, f32x4.convert_i32x4_s(v128.or(i32x4.shr_u(word, 10), odd)));
  }
}

/** Replaces each uniform draw by its squared radius. */
function fillRadii(out: usize, end: usize): void {
  const one = stored(ONE);
  const mantissa = splatAt(MASKS, 0);
  const bias = splatAt(MASKS, 1);
  const c0 = splatAt(RADIUS_SERIES, 0);
  const c1 = splatAt(RADIUS_SERIES, 1);
  const c2 = splatAt(RADIUS_SERIES, 2);
  const c3 = splatAt(RADIUS_SERIES, 3);
  const c4 = splatAt(RADIUS_SERIES, 4);
  const c5 = splatAt(RADIUS_SERIES, 5);
  const octave = splatAt(RADIUS_SERIES, 6);
  for (let at = out; at < end; at += 32) {
    const uniform = v128.load(at);
    const exponent = f32x4.convert_i32x4_s(i32x4.sub(i32x4.shr_u(uniform, 23), bias));
    const x = sub(v128.or(v128.and(uniform, mantissa), one), one);
    const square = mul(x, x);
    const series = plus(plus(c0, x, c1), square, plus(plus(c2, x, c3), square, plus(c4, x, c5)));
    v128.store(at, plus(mul(x, series), exponent, octave));
  }
}

function angleOf(word: u32): v128 {
  return v128.load((word & 0x7fe) << 3, ANGLES);
}

/** Turns a squared radius and its word into two vectors of draws, in place. */
function finishPair(pair: usize, unsigned: v128): void {
  const length = f32x4.sqrt(v128.and(v128.load(pair), unsigned));
  const radius = v128.xor(length, i32x4.shl(v128.load(pair, 16), 31));
  const a = angleOf(load<u32>(pair, 16));
  const b = angleOf(load<u32>(pair, 20));
  const c = angleOf(load<u32>(pair, 24));
  const d = angleOf(load<u32>(pair, 28));
  const ab = f32x4.shuffle(a, b, 0, 4, 1, 5);
  const cd = f32x4.shuffle(c, d, 0, 4, 1, 5);
  const rest = f32x4.shuffle(f32x4.shuffle(a, b, 2, 6, 3, 7), f32x4.shuffle(c, d, 2, 6, 3, 7), 0, 1, 4, 5);
  v128.store(pair, mul(radius, f32x4.shuffle(ab, cd, 0, 1, 4, 5)));
  v128.store(pair, mul(mul(radius, f32x4.shuffle(ab, cd, 2, 3, 6, 7)), rest), 16);
}

/** Writes `count` vectors (rounded up to even) of standard normal draws, from the stream of `threefry`'s counters. */
export function fillNormals(swarm: Swarm, group: i32, step: i32, purpose: i32, out: usize, count: i32): void {
  threefry(swarm, group, step, purpose);
  const end = out + <usize>count * 16;
  const unsigned = splatAt(MASKS, 3);
  fillWords(swarm.words, out, end);
  fillRadii(out, end);
  for (; out < end; out += 32) finishPair(out, unsigned);
}
