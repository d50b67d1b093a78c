import { describe, expect, test } from 'vitest';
import { expectClose } from '../../test/helpers/close.js';
import { openWorkspace } from '../../test/helpers/estimators.js';
import type { DriftStep } from '../drift-step.js';
import { SparseRows } from '../gaussian.js';
import { entriesOf, type LowRankCovariance, type LowRankSpec, rowsBySlice } from '../low-rank.js';
import { Random, randomKey } from '../random.js';
import { ReferenceGaussian } from '../reference/gaussian.js';
import { ReferenceLowRank } from '../reference/low-rank.js';

const sizeOf = (spec: LowRankSpec) => rowsBySlice(spec).length;
const tabulate = (size: number, at: (row: number, column: number) => number) =>
  Float64Array.from({ length: size * size }, (_, entry) => at(Math.floor(entry / size), entry % size));
const entries = (covariance: LowRankCovariance, size: number) =>
  tabulate(size, (a, b) => covariance.at(a, b));

/** A drift with a factor for all, one for a class and one within a slice, and rows like those of a departure. */
function randomDeparture({ slices, classes }: LowRankSpec, random: Random, hasInnovation = true) {
  const cells = slices * classes;
  const size = cells + slices + 3;
  const normals = (length: number, scale = 1) => Float64Array.from({ length }, () => scale * random.normal());
  const factor = (isMember: (index: number) => boolean) =>
    normals(size, 0.2).map((value, at) => (isMember(at) ? value : 0));
  const step: DriftStep = {
    sd: normals(size, 0.3).map((value) => 0.05 + Math.abs(value)),
    factors: [
      factor((at) => at < size - 3),
      factor((at) => at < cells && at % classes === 0),
      factor((at) => at < classes || at === cells),
    ],
  };
  const onSale = [...Array(cells).keys()].filter(() => random.uniform() < 0.7);
  const sensitive = onSale.filter(() => random.uniform() < 0.4);
  const rows = new SparseRows(cells, 5 * cells);
  for (const cell of new Set([...sensitive, ...onSale])) {
    const others = sensitive.includes(cell)
      ? [cells + Math.floor(cell / classes), size - 3, size - 2, size - 1]
      : [];
    for (const column of [cell, ...others]) rows.add(column, random.normal());
    rows.endRow();
  }
  const noise = normals(cells).map((value) => 0.1 + value ** 2);
  const innovation = hasInnovation ? normals(cells) : undefined;
  return {
    step,
    measurement: { rows, innovation, noise, correlated: sensitive.length, loadings: normals(3 * cells, 0.3) },
  };
}

// Blocks on both sides of a tile's edge, and ranks that outgrow the first allocation.
describe.each([
  { slices: 1, classes: 1 },
  { slices: 2, classes: 3 },
  { slices: 9, classes: 4 },
  { slices: 2, classes: 16 },
])('$slices slices of $classes classes', (spec) => {
  const size = sizeOf(spec);

  test.each([
    ['the kernels', () => openWorkspace().createLowRank(spec)],
    ['the reference', () => new ReferenceLowRank(spec)],
  ])('with no tolerance, %s and a dense Kalman filter agree', (_, create) => {
    const random = new Random(randomKey(size));
    const [covariance, dense, mean] = [create(), new ReferenceGaussian(size), new Float64Array(size)];
    const lower = (a: number, b: number) => dense.covariance[Math.max(a, b) * size + Math.min(a, b)];
    for (let departure = 0; departure < 7; departure++) {
      const { step, measurement } = randomDeparture(spec, random, departure !== 2);
      const { sd, factors } = step;
      const { correlated, loadings, innovation = new Float64Array(size) } = measurement;
      for (let drifts = departure === 4 ? 2 : 1; drifts > 0; drifts--) {
        covariance.addDrift(step);
        dense.covariance.set(
          tabulate(size, (a, b) =>
            factors.reduce((sum, f) => sum + f[a] * f[b], lower(a, b) + (a === b ? sd[a] ** 2 : 0)),
          ),
        );
      }
      const sharedNoise = tabulate(correlated, (a, b) =>
        [0, 1, 2].reduce((sum, at) => sum + loadings[3 * a + at] * loadings[3 * b + at], 0),
      );
      covariance.observe(measurement, mean);
      dense.observe({ ...measurement, innovation, sharedNoise });
    }
    const exact = tabulate(size, lower);
    const [variances, product] = [new Float64Array(size), new Float64Array(size).fill(1)];
    covariance.variances(variances);
    covariance.multiply(mean, product);
    expectClose(mean, dense.mean, 1e-9, 1e-11);
    expectClose(entries(covariance, size), exact, 1e-9, 1e-12);
    expectClose(tabulate(size, entriesOf(spec, covariance.read())), exact, 1e-9, 1e-12);
    expectClose(
      variances,
      variances.map((_own, at) => lower(at, at)),
      1e-9,
    );
    expectClose(
      product,
      product.map((_own, row) => mean.reduce((sum, value, at) => sum + lower(row, at) * value, 1)),
      1e-9,
      1e-11,
    );
  });
});

test('cutting down keeps the blocks and the elasticities, stays within the tolerance, and needs few more columns than eigenvectors', () => {
  const spec = { slices: 12, classes: 4 };
  const [size, rank, tolerance] = [sizeOf(spec), 40, 0.01];
  const random = new Random(randomKey(1));
  // Columns that fade, mixed so that none of them is small.
  const fading = Array.from({ length: size }, () =>
    Array.from({ length: rank }, (_, at) => 0.8 ** at * random.normal()),
  );
  const mixes = tabulate(rank, () => random.normal() / Math.sqrt(rank));
  const parts = {
    rank,
    blocks: Float64Array.from({ length: 12 * 25 }, (_, at) => Number((at % 25) % 6 === 0)),
    columns: Float64Array.from(
      fading.flatMap((row) =>
        row.map((_, to) => row.reduce((sum, value, from) => sum + value * mixes[from * rank + to], 0)),
      ),
    ),
  };
  const before = entriesOf(spec, parts);
  const slices = rowsBySlice(spec).map((row) => row / 5);
  const [fast, plain] = [openWorkspace().createLowRank(spec), new ReferenceLowRank(spec)];
  for (const covariance of [fast, plain]) {
    covariance.write(parts);
    covariance.tolerance = tolerance;
    covariance.observe(
      { rows: new SparseRows(0, 0), noise: new Float64Array(0), correlated: 0 },
      new Float64Array(size),
    );
    const lost = tabulate(size, (a, b) => before(a, b) - covariance.at(a, b));
    const kept = tabulate(size, (a, b) => Number(slices[a] === slices[b] || Math.max(a, b) >= size - 3));
    expect(Math.max(...lost.map((value, at) => kept[at] * Math.abs(value)))).toBeLessThan(1e-12);
    expect(Math.hypot(...lost)).toBeLessThan(tolerance);
  }
  expect(plain.rank).toBeLessThan(25);
  // The kernels fill up to a multiple of four.
  expect(fast.rank - plain.rank).toBeLessThanOrEqual(4);
});
