import { Swarm } from './swarm';

/** The words of a stream's counter: what its numbers are for. Common factors count on from FACTORS. */
export const DRIFT = 0;
export const RESAMPLING = 1;
export const FACTORS = 2;
export const JITTER = 1023;

export function rotate(x: v128, by: i32): v128 {
  return v128.or(i32x4.shl(x, by), i32x4.shr_u(x, 32 - by));
}

/** Threefry-2x32-20 on the four counters (4·group + lane, step and purpose), into `swarm.words`. */
export function threefry(swarm: Swarm, group: i32, step: i32, purpose: i32): void {
  let key0 = swarm.key0;
  let key1 = swarm.key1;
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
  v128.store(swarm.words, x);
  v128.store(swarm.words, y, 16);
}
