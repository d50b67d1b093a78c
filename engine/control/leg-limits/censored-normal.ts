/*
 * EM unconstraining of normal demand. A count c of a class that was closed says only that the demand X was
 * at least c. With z = (c − μ) / σ and the hazard h = φ(z) / (1 − Φ(z)):
 *
 *   E[X | X ≥ c] = μ + σ h        E[X² | X ≥ c] = μ² + σ² + σ (c + μ) h
 *
 * The M-step takes μ and σ from the moments of all counts, with these in place of the closed ones.
 */
import { exp } from '../../../kernels/portable-math.js';

/** Where a class was always closed the likelihood has no peak, and only this number keeps the mean from rising for ever. */
const MOST_ITERATIONS = 20;
/** In bookings. */
const SETTLED = 0.01;
const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/** By Abramowitz and Stegun's 26.2.17, and far in the tail by a continued fraction. */
export function normalHazard(z: number): number {
  if (z > 3) return z + 1 / (z + 2 / (z + 3 / (z + 4 / (z + 5 / z))));
  const t = 1 / (1 + 0.2316419 * Math.abs(z));
  const mills =
    t * (0.31938153 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))));
  return 1 / (z >= 0 ? mills : ROOT_TWO_PI * exp((z * z) / 2) - mills);
}

/** Lifts samples of up to `size` whole counts. */
export class CensoredNormal {
  /** The different counts among the closed ones, how often each occurs, and its expected demand. */
  private readonly levels: Float64Array;
  private readonly weights: Float64Array;
  private readonly expected: Float64Array;
  /** For each closed count, its place in `levels`. */
  private readonly places: Int32Array;

  constructor(size: number) {
    this.levels = new Float64Array(size);
    this.weights = new Float64Array(size);
    this.expected = new Float64Array(size);
    this.places = new Int32Array(size);
  }

  /** Replaces each of the first `size` counts by its expected demand, if `closed` marks it, read from `first` on. */
  lift(counts: Float64Array, size: number, closed: Int32Array, first: number): void {
    const { levels, weights, expected, places } = this;
    let distinct = 0;
    let total = 0;
    let squares = 0;
    for (let at = 0; at < size; at++) {
      const count = counts[at];
      total += count;
      squares += count * count;
      if (closed[first + at] === 0) continue;
      let place = 0;
      while (place < distinct && levels[place] !== count) place++;
      if (place === distinct) weights[distinct++] = 0;
      levels[place] = expected[place] = count;
      weights[place]++;
      places[at] = place;
    }
    if (distinct === 0) return;

    let mean = total / size;
    let variance = squares / size - mean * mean;
    for (let left = MOST_ITERATIONS; left > 0 && variance > 1e-9; left--) {
      const sd = Math.sqrt(variance);
      let addedTotal = 0;
      let addedSquares = 0;
      for (let place = 0; place < distinct; place++) {
        const count = levels[place];
        const excess = sd * normalHazard((count - mean) / sd);
        expected[place] = mean + excess;
        addedTotal += weights[place] * (mean + excess - count);
        addedSquares += weights[place] * (mean * mean + variance + (count + mean) * excess - count * count);
      }
      const before = mean;
      mean = (total + addedTotal) / size;
      variance = (squares + addedSquares) / size - mean * mean;
      if (Math.abs(mean - before) < SETTLED) break;
    }
    for (let at = 0; at < size; at++) if (closed[first + at] !== 0) counts[at] = expected[places[at]];
  }
}
