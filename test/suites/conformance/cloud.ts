import { expect, test } from 'vitest';
import type { Workspace } from '../../../kernels/backend.js';
import { FLOOR } from '../../../kernels/floor.js';
import { Random, randomKey } from '../../../kernels/random.js';
import { referenceLogLikelihood, referenceMoments } from '../../../kernels/reference/particles.js';
import { expectClose } from '../../helpers/close.js';
import { smallDeparture } from '../../helpers/markets.js';
import {
  absurd,
  column,
  diagonal,
  meanOf,
  priorSd,
  quadrature,
  shape,
  size,
  state,
  unseen,
  weigh,
  zeros,
} from './small-cloud.js';

export function cloudConformance(open: () => Workspace, tolerance: number) {
  const create = (particles: number, root = diagonal(priorSd!), seed = 1) =>
    open().createCloud({ particles, shape, key: randomKey(seed), mean: state, root });

  /** Particle i holds i + 1 in every parameter, so that a copy can be traced to its parent. */
  async function numbered(logWeights: number[]) {
    const cloud = await create(logWeights.length);
    const particles = Float32Array.from(
      { length: logWeights.length * size },
      (_, at) => Math.floor(at / size) + 1,
    );
    await cloud.write({ particles, logWeights: Float64Array.from(logWeights) });
    return cloud;
  }

  test('the first particles have the given mean and covariance', async () => {
    const root = diagonal(state.map((value) => value / 10));
    root[13 * size + 12] = 0.5;
    const count = 20_001;
    const { particles } = await (await create(count, root)).read();
    const standardized = (index: number) =>
      column(particles, index).map((value) => (value - state[index]) / (state[index] / 10));
    const error = 4.5 / Math.sqrt(count);
    for (const index of [0, 1, 5, 12, 17]) {
      const draws = standardized(index);
      expectClose([meanOf(draws)], [0], 0, error);
      expectClose([meanOf(draws.map((draw) => draw ** 2))], [1], 0, error * Math.sqrt(2));
      expectClose([meanOf(draws.map((draw) => draw ** 4))], [3], 0, error * Math.sqrt(96));
      expectClose([meanOf(draws.slice(1).map((draw, at) => draw * draws[at]))], [0], 0, error);
    }
    const product = (a: number, b: number) => {
      const other = standardized(b);
      return meanOf(standardized(a).map((draw, at) => draw * other[at]));
    };
    expectClose(
      [product(0, 1), product(1, 2), product(12, 13)],
      [0, 0, 0.5 / (state[13] / 10)],
      0,
      1.5 * error,
    );
  });

  test('the same key gives the same particles, and another key others', async () => {
    const drawn = async (seed: number) => (await (await create(7, undefined, seed)).read()).particles;
    expect(await drawn(1)).toEqual(await drawn(1));
    expect(await drawn(1)).not.toEqual(await drawn(2));
  });

  test.each([1, 0.4])('weights and moments equal the reference, with counts scaled by %s', async (scale) => {
    const { bookings, open: shares, lowest } = smallDeparture;
    const scaled = (values: Float64Array) => values.map((value) => value * scale);
    const observation = { bookings: scaled(bookings), open: scaled(shares), lowest: scaled(lowest) };
    const cloud = await create(1003);
    const { particles } = await cloud.read();
    await cloud.move(observation, null, 'guided', 1);
    const logWeights = Float64Array.from({ length: 1003 }, (_, at) =>
      referenceLogLikelihood(shape, particles.subarray(at * size, (at + 1) * size), observation),
    );
    const expected = referenceMoments({ particles, logWeights });
    const { mean, variance, effectiveSize, logLargest, meanWeight } = await weigh(cloud);
    expectClose([meanWeight * Math.exp(logLargest)], [meanOf([...logWeights].map(Math.exp))], 10 * tolerance);
    expectClose(mean, expected.mean, tolerance);
    expectClose([...variance, effectiveSize], [...expected.variance, expected.effectiveSize], 10 * tolerance);
  });

  test('drift has the variance of its steps and common factors, anew at each step', async () => {
    const cloud = await create(20_000, diagonal(zeros()));
    const drift = { sd: state.map((value) => 0.03 * value), factors: [state.map((value) => 0.04 * value)] };
    for (const step of [1, 2]) await cloud.move(unseen, drift, 'prior', step);
    const { variance } = await weigh(cloud);
    expectClose(
      variance,
      state.map((value) => 2 * (0.05 * value) ** 2),
      0.045,
    );
    const { particles } = await cloud.read();
    const second = column(particles, 1);
    const shared = meanOf(
      column(particles, 0).map((value, at) => (value / state[0] - 1) * (second[at] / state[1] - 1)),
    );
    expectClose([shared], [2 * 0.04 ** 2], 0.06);
  });

  // A cell's own demand, its slice's volume and an elasticity; and the three kinds of cell.
  for (const indices of [
    [6, 13, 16],
    [1, 5, 10],
    [15, 16, 17],
  ]) {
    test.each(['prior', 'guided'] as const)(
      `the %s proposal meets quadrature on parameters ${indices}`,
      async (proposal) => {
        const sd = state.map((value, index) => (indices.includes(index) ? value / 5 : 0));
        const cloud = await create(20_000, diagonal(zeros()));
        await cloud.move(smallDeparture, { sd, factors: [] }, proposal, 1);
        const { mean, variance, effectiveSize } = await weigh(cloud);
        const expected = quadrature(indices, sd);
        const error = 4.5 / Math.sqrt(effectiveSize);
        for (let index = 0; index < size; index++) {
          expectClose(
            [mean[index]],
            [expected.mean[index]],
            1e-6,
            error * Math.sqrt(expected.variance[index]),
          );
          expectClose([variance[index]], [expected.variance[index]], error * Math.sqrt(2), 1e-10);
        }
        expect(effectiveSize).toBeGreaterThan(proposal === 'guided' ? 19_000 : 2000);
      },
    );
  }

  test.each(['prior', 'guided'] as const)(
    'the %s proposal survives 1,000 bookings where 0.1 are expected',
    async (proposal) => {
      const cloud = await create(501);
      for (const step of [1, 2, 3]) {
        await cloud.move(step === 2 ? absurd : smallDeparture, { sd: priorSd!, factors: [] }, proposal, step);
        const { mean, variance, effectiveSize } = await weigh(cloud);
        expect([...mean, ...variance].every((value) => Number.isFinite(value) && value >= 0)).toBe(true);
        expect(effectiveSize).toBeGreaterThan(0.999);
        await cloud.resample('multinomial', step);
      }
      expect(Math.min(...(await cloud.read()).particles)).toBeGreaterThanOrEqual(Math.fround(FLOOR));
    },
  );

  test('a cloud that takes over a checkpoint has the same particles and weights', async () => {
    const [first, second] = [await create(601), await create(601, undefined, 2)];
    await first.move(smallDeparture, null, 'prior', 1);
    const stored: ArrayLike<number>[] = [];
    const value = <T>(kept: T) => kept;
    await first.checkpoint({
      restoring: false,
      value,
      arrays: (...own) => stored.push(...own.map((array) => array.slice())),
    });
    await second.checkpoint({
      restoring: true,
      value,
      arrays: (...own) => own.forEach((array) => array.set(stored.shift()!)),
    });
    expect(await second.read()).toEqual(await first.read());
  });

  test('weights far below the range of a float keep their ratios', async () => {
    const { mean, effectiveSize } = await weigh(await numbered([-5000, -5000 + Math.log(3), -9000]));
    expectClose([mean[0], effectiveSize], [1.75, 1.6], 10 * tolerance);
  });

  test('a weight that is not a number counts as none, and none at all as equal', async () => {
    expectClose([(await weigh(await numbered([NaN, 0, -Infinity, 0]))).mean[0]], [3], tolerance);
    expectClose([(await weigh(await numbered([NaN, -Infinity, NaN]))).effectiveSize], [3], tolerance);
  });

  for (const scheme of ['multinomial', 'systematic'] as const) {
    async function offspringOf(weights: number[], step: number) {
      const cloud = await numbered(weights.map(Math.log));
      await weigh(cloud);
      await cloud.resample(scheme, step);
      const { particles, logWeights } = await cloud.read();
      const counts = weights.map(() => 0);
      for (const parent of column(particles, 0)) counts[parent - 1]++;
      expect(column(particles, size - 1)).toEqual(column(particles, 0));
      expect(new Set(logWeights).size).toBe(1);
      expect(counts).toHaveLength(weights.length);
      return counts;
    }

    test(`${scheme} resampling copies whole particles in proportion to their weights`, async () => {
      // Without a pattern, on which evenly spaced draws would all err the same way.
      const random = new Random(randomKey(1));
      const weights = Array.from({ length: 10_000 }, () => Math.floor(5 * random.uniform()));
      const counts = await offspringOf(weights, 1);
      const meanWeight = meanOf(weights);
      const expected = weights.map((weight) => weight / meanWeight);
      const sumAt = (values: number[], weight: number) =>
        values.reduce((sum, value, at) => sum + (weights[at] === weight ? value : 0), 0);
      for (const weight of [0, 1, 2, 3, 4]) {
        expectClose(
          [sumAt(counts, weight)],
          [sumAt(expected, weight)],
          0,
          4.5 * Math.sqrt(sumAt(expected, weight)),
        );
      }
      const withinOne = counts.every((count, at) => Math.abs(count - expected[at]) < 1.01);
      expect(withinOne).toBe(scheme === 'systematic');
    });

    test(`${scheme} resampling fills the whole cloud from a few particles at its end`, async () => {
      const weights = Array.from({ length: 1500 }, (_, at) => Number(at === 700 || at >= 1498));
      const counts = await offspringOf(weights, 1);
      expect(counts[700] + counts[1498] + counts[1499]).toBe(1500);
      expectClose([counts[700], counts[1499]], [500, 500], 0, 4.5 * Math.sqrt((1500 * 2) / 9));
    });

    test(`${scheme} resampling never runs off the end, nor picks a particle without weight`, async () => {
      const weights = [...Array(10).fill(0.1 - 1e-9), 0, 0, 0];
      for (let step = 1; step <= 10; step++)
        expect((await offspringOf(weights, step)).slice(10)).toEqual([0, 0, 0]);
    });
  }
}
