import { exp } from '../portable-math.js';
import { type JitterPattern, weightedCount } from './pattern.js';

/** The sums of `weightedTerms` over a part of a cloud, whose weights are relative to its own largest of each set. */
export interface PartSums {
  readonly sums: ArrayLike<number>;
  /** The log of each set's largest weight. */
  readonly largest: ArrayLike<number>;
}

/** Writes the whole cloud's sums. */
export function addParts(
  pattern: JitterPattern,
  parts: readonly PartSums[],
  out: Float64Array,
): Float64Array {
  const { setCount, weightSets, starts, columns } = pattern;
  const totals = weightedCount(pattern) - setCount;
  const largest = new Float64Array(setCount).fill(-Infinity);
  const scales = new Float64Array(setCount);
  for (const part of parts)
    for (let set = 0; set < setCount; set++) largest[set] = Math.max(largest[set], part.largest[set]);
  out.fill(0);
  for (const { sums, largest: own } of parts) {
    for (let set = 0; set < setCount; set++) {
      scales[set] = exp(own[set] - largest[set]);
      out[totals + set] += scales[set] * sums[totals + set];
    }
    for (let row = 0; row < weightSets.length; row++) {
      const scale = scales[weightSets[row]];
      for (let at = starts[row], end = starts[row + 1]; at < end; at++) out[at] += scale * sums[at];
      out[columns.length + row] += scale * sums[columns.length + row];
    }
  }
  return out;
}
