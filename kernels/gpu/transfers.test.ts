import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectClose } from '../../test/helpers/close.js';
import { Random } from '../random.js';
import { binomial, planTransfers } from './transfers.js';

test.each([
  [1, 0.3],
  [10, 0.9],
  [1_000_000, 0.01],
])('binomial draws of %d trials have the mean and variance of their chance %d', (trials, chance) => {
  const random = new Random([1, 2]);
  const draws = Array.from({ length: 10_000 }, () => binomial(trials, chance, random) - trials * chance);
  const variance = trials * chance * (1 - chance);
  expectClose(
    [draws.reduce((a, b) => a + b) / draws.length],
    [0],
    0,
    4.5 * Math.sqrt(variance / draws.length),
  );
  expectClose([draws.reduce((sum, draw) => sum + draw * draw, 0) / draws.length], [variance], 0.08);
});

test('transfers fill every slot, from chunks that have weight and have not changed yet', () => {
  const chunk = fc.record({
    count: fc.integer({ min: 1, max: 50 }),
    weight: fc.constantFrom(0, 1e-30, 0.1, 1, 7, 1e4),
  });
  const clouds = fc
    .array(chunk, { minLength: 1, maxLength: 12 })
    .filter((chunks) => chunks.some(({ weight }) => weight > 0));
  fc.assert(
    fc.property(clouds, fc.constantFrom('systematic', 'multinomial'), fc.nat(), (chunks, scheme, seed) => {
      const [counts, weights] = [chunks.map(({ count }) => count), chunks.map(({ weight }) => weight)];
      const transfers = planTransfers(counts, weights, scheme, new Random([seed, 0]));
      const slots = counts.map((count) => Array<number>(count).fill(-1));
      for (const { source, target, from } of transfers) {
        expect([slots[source][0], weights[source] > 0]).toEqual([-1, true]);
        slots[target].fill(source, from);
      }
      const parents = slots.flat();
      expect(parents).not.toContain(-1);
      expect(transfers.length).toBeLessThan(2 * chunks.length);
      const total = weights.reduce((a, b) => a + b);
      expectClose(
        weights.map((_, at) => parents.filter((parent) => parent === at).length),
        weights.map((weight) => (parents.length * weight) / total),
        0,
        scheme === 'systematic' ? 1 : 3 * Math.sqrt(parents.length),
      );
    }),
    { seed: 1, numRuns: 500 },
  );
});
