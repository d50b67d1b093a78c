import { exp, log } from './portable-math.js';

export type RandomKey = readonly [number, number];

const rotate = (x: number, by: number): number => (x << by) | (x >>> (32 - by));

/** Threefry-2x32 with 20 rounds (Salmon et al. 2011). */
export function threefry(key0: number, key1: number, x: number, y: number, out: Int32Array): void {
  let key2 = key0 ^ key1 ^ 0x1bd11bda;
  x = (x + key0) | 0;
  y = (y + key1) | 0;
  for (let injection = 1; injection <= 5; injection++) {
    const odd = (injection & 1) === 1;
    y = rotate(y, odd ? 13 : 17) ^ (x = (x + y) | 0);
    y = rotate(y, odd ? 15 : 29) ^ (x = (x + y) | 0);
    y = rotate(y, odd ? 26 : 16) ^ (x = (x + y) | 0);
    y = rotate(y, odd ? 6 : 24) ^ (x = (x + y) | 0);
    const used = key0;
    key0 = key1;
    key1 = key2;
    key2 = used;
    x = (x + key0) | 0;
    y = (y + key1 + injection) | 0;
  }
  out[0] = x;
  out[1] = y;
}

/** A key that depends on these names alone, so that adding a stream changes no other. */
export function randomKey(...names: readonly (string | number)[]): RandomKey {
  const text = JSON.stringify(names);
  const state = new Int32Array(2);
  for (let index = 0; index < text.length; index++) {
    threefry(state[0], state[1], text.charCodeAt(index), index, state);
  }
  return [state[0], state[1]];
}

/** Counter-based draws: the i-th number of a step depends on the key, the step and i alone. */
export class Random {
  private readonly block = new Int32Array(2);
  private step = 0;
  private drawn = 0;

  constructor(private readonly key: RandomKey) {}

  seek(step: number): this {
    this.step = step;
    this.drawn = 0;
    return this;
  }

  /** Strictly between 0 and 1. */
  uniform(): number {
    const half = this.drawn & 1;
    if (half === 0) threefry(this.key[0], this.key[1], this.drawn >>> 1, this.step, this.block);
    this.drawn++;
    return (this.block[half] + 2147483648.5) / 4294967296;
  }

  exponential(): number {
    return -log(this.uniform());
  }

  /** Of scale 1 (Marsaglia and Tsang 2000). */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * exp(-this.exponential() / shape);
    const centre = shape - 1 / 3;
    for (;;) {
      const normal = this.normal();
      const root = 1 + normal / Math.sqrt(9 * centre);
      const cube = root * root * root;
      if (cube > 0 && -this.exponential() < (normal * normal) / 2 + centre * (1 - cube + log(cube)))
        return centre * cube;
    }
  }

  /** Writes `count` standard normal draws, and perhaps one more. It keeps both of a pair, and so is twice as fast as `normal`. */
  normals(out: Float64Array, count: number): void {
    for (let at = 0; at < count;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const radius = x * x + y * y;
      if (radius >= 1) continue;
      const scale = Math.sqrt((-2 * log(radius)) / radius);
      out[at++] = x * scale;
      out[at++] = y * scale;
    }
  }

  normal(): number {
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const radius = x * x + y * y;
      if (radius < 1) return x * Math.sqrt((-2 * log(radius)) / radius);
    }
  }
}
