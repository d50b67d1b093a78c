/** The words of a stream's counter: what its numbers are for. Common factors count on from FACTORS. */
export const DRIFT = 0;
export const RESAMPLING = 1;
export const FACTORS = 2;
export const JITTER = 1023;

/** Two vectors: the output of `threefry`. */
export const BLOCK = memory.data(32, 16);

export function rotate(x: v128, by: i32): v128 {
  return v128.or(i32x4.shl(x, by), i32x4.shr_u(x, 32 - by));
}

/** Threefry-2x32-20 on the four counters (4·group + lane, step and purpose). */
export function threefry(key0: i32, key1: i32, group: i32, step: i32, purpose: i32): void {
  let key2 = key0 ^ key1 ^ 0x1bd11bda;
  let x = i32x4.add(i32x4.splat(4 * group + key0), i32x4(0, 1, 2, 3));
  let y = i32x4.splat(step + (purpose << 22) + key1);
  for (let injection = 1; injection <= 5; injection++) {
    const odd = (injection & 1) == 1;
    y = v128.xor(rotate(y, odd ? 13 : 17), (x = i32x4.add(x, y)));
    y = v128.xor(rotate(y, odd ? 15 : 29), (x = i32x4.add(x, y)));
    y = v128.xor(rotate(y, odd ? 26 : 16), (x = i32x4.add(x, y)));
    y = v128.xor(rotate(y, odd ? 6 : 24), (x = i32x4.add(x, y)));
    const used = key0;
    key0 = key1;
    key1 = key2;
    key2 = used;
    x = i32x4.add(x, i32x4.splat(key0));
    y = i32x4.add(y, i32x4.splat(key1 + injection));
  }
  v128.store(BLOCK, x);
  v128.store(BLOCK, y, 16);
}
