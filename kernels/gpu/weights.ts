import type { Chunk } from './chunk.js';
import type { DeviceArray, Memory } from './memory.js';
import type { Tensors } from './tensors.js';

/**
 * A chunk's weights are rounded to whole units that add up to less than 2²⁴. Their cumulative sum is then exact in
 * single precision in any order: it never falls, and a particle without weight never gains any.
 */
const UNITS = 2 ** 24 - 2 ** 16;

/**
 * The first half of log-sum-exp: shifts the log weights so that the largest of all chunks is 0, and writes their
 * exponentials. `sums` gets each chunk's sum of weights and of their squares, for the host to add in double precision,
 * and then the shift.
 */
export async function exponentiate(
  tensors: Tensors,
  memory: Memory,
  chunks: readonly Chunk[],
  sums: DeviceArray,
): Promise<void> {
  const { tf } = tensors;
  const logWeights = await Promise.all(chunks.map((chunk) => tensors.load(memory, chunk.logWeights)));
  tf.tidy(() => {
    const maxima = logWeights.map((values) => tf.max(values));
    const largest = maxima.reduce((a, b) => tf.maximum(a, b));
    const totals = chunks.flatMap((chunk, at) => {
      const shifted = tf.sub(logWeights[at], largest);
      const weights = tf.exp(shifted);
      tensors.store(memory, shifted, chunk.logWeights);
      tensors.store(memory, weights, chunk.weights);
      return [tf.sum(weights), tf.sum(tf.square(weights))];
    });
    tensors.store(memory, tf.stack([...totals, largest]), sums);
  });
  tf.dispose(logWeights);
}

/** Replaces each of `shares`, from 0 to 1, by the particle at that share of the cumulative weight. */
export async function findAncestors(
  tensors: Tensors,
  memory: Memory,
  weights: DeviceArray,
  weightSum: number,
  shares: DeviceArray,
): Promise<void> {
  const { tf } = tensors;
  const loaded = await Promise.all([weights, shares].map((array) => tensors.load(memory, array)));
  tf.tidy(() => {
    const units = tf.round(tf.mul(loaded[0], UNITS / weightSum));
    const total = tf.sum(units);
    const positions = tf.minimum(tf.mul(loaded[1], total), tf.sub(total, 1));
    tensors.store(memory, tensors.search(tf.cumsum(units), positions), shares);
  });
  tf.dispose(loaded);
}
