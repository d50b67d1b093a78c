import { expect, test } from 'vitest';
import type { CloudSpec, ParticleCloud } from '../../../kernels/cloud.js';
import type { Eventually } from '../../../kernels/eventually.js';
import { FLOOR } from '../../../kernels/floor.js';
import { hybridPattern } from '../../../kernels/jitter/pattern.js';
import { randomKey } from '../../../kernels/random.js';
import { referenceJitter } from '../../../kernels/reference/jitter.js';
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
  weigh,
  zeros,
} from './small-cloud.js';

const pattern = hybridPattern(shape);
const shareOfState = (share: number) => state.map((value) => share * value);

function covariance(first: number[], second: number[]) {
  const [a, b] = [meanOf(first), meanOf(second)];
  return meanOf(first.map((value, at) => (value - a) * (second[at] - b)));
}

const correlation = (first: number[], second: number[]) =>
  covariance(first, second) / Math.sqrt(covariance(first, first) * covariance(second, second));

/** Each parameter as jitter moves it. */
const rootsOf = (particles: Float32Array) =>
  Array.from(state, (_, index) =>
    column(particles, index).map((value) => (index < pattern.levels ? Math.sqrt(value) : value)),
  );

type CreateCloud = (spec: CloudSpec) => Eventually<ParticleCloud>;

const creator =
  (createCloud: CreateCloud) =>
  (particles: number, jitter: number, root = diagonal(shareOfState(0.15))) =>
    createCloud({ particles, shape, key: randomKey(1), mean: state, root, jitter });

/** The part of the suite that holds a backend's sums to the reference. */
export function jitterSumsConformance(createCloud: CreateCloud, tolerance: number) {
  const create = creator(createCloud);

  test('full jitter gives the means, and the covariances with the elasticities, of the plain reference', async () => {
    const count = 5003;
    const cloud = await create(count, 1);
    await cloud.move(smallDeparture, null, 'prior', 1);
    await weigh(cloud);
    const other = rootsOf(referenceJitter(shape, await cloud.read(), smallDeparture));
    await cloud.resample('multinomial', 1);
    const own = rootsOf((await cloud.read()).particles);
    expectClose(own.map(meanOf), other.map(meanOf), tolerance);
    for (const shared of pattern.shared) {
      const scaled = (roots: number[][]) =>
        roots.map(
          (values, index) =>
            covariance(values, roots[shared]) / (meanOf(other[index]) * state[shared] * 0.01),
        );
      expectClose(scaled(own), scaled(other), 0, 10 * tolerance);
    }
  });
}

export function jitterConformance(createCloud: CreateCloud, tolerance: number) {
  const create = creator(createCloud);
  jitterSumsConformance(createCloud, tolerance);

  test.each([0.4, 0.9])(
    'jitter of %s parts all copies, and keeps the moments of the weighted cloud',
    async (jitter) => {
      const root = diagonal(shareOfState(0.1));
      // A cell with its slice's volume, and an elasticity with a volume.
      root[13 * size + 5] = 0.1 * state[13];
      root[16 * size + 14] = -0.1 * state[16];
      const count = 8001;
      const cloud = await create(count, jitter, root);
      const { particles } = await cloud.read();
      // A normal distribution that is tilted by exp(z / 2) moves by half a deviation, and keeps its covariance.
      const logWeights = Float64Array.from(column(particles, 5), (value) => (value / state[5] - 1) / 0.2);
      await cloud.write({ particles, logWeights });
      await weigh(cloud);
      await cloud.resample('systematic', 1);
      const after = (await cloud.read()).particles;
      const { mean, variance, effectiveSize } = await weigh(cloud);
      const error = 4.5 * Math.sqrt(3 / count);
      expectClose([effectiveSize], [count], tolerance);
      expect(new Set(column(after, 0).map((value, at) => `${value} ${after[at * size + 1]}`)).size).toBe(
        count,
      );
      expectClose(
        mean,
        state.map((value, index) => value * (index === 5 || index === 13 ? 1.05 : 1)),
        0.14 * error,
      );
      expectClose(
        variance,
        shareOfState(0.1).map((sd, index) => sd * sd * (index === 13 || index === 16 ? 2 : 1)),
        1.5 * error,
      );
      const between = (a: number, b: number) => correlation(column(after, a), column(after, b));
      expectClose(
        [between(5, 13), between(14, 16), between(4, 5), between(0, 5)],
        [Math.SQRT1_2, -Math.SQRT1_2, 0, 0],
        0,
        error,
      );
      // Two parents, of whose distance √(1 − jitter²) is kept: that shows in the fourth moment.
      await cloud.write({ particles, logWeights: logWeights.map((_, at) => (at < 2 ? 0 : -Infinity)) });
      await weigh(cloud);
      await cloud.resample('systematic', 2);
      const [values] = rootsOf((await cloud.read()).particles);
      const centre = meanOf(values);
      const fourth = meanOf(values.map((value) => (value - centre) ** 4)) / covariance(values, values) ** 2;
      expectClose([fourth], [3 - 2 * (1 - jitter ** 2) ** 2], 0, 5 * error);
    },
  );

  // A cell's own demand, its slice's volume and an elasticity; and two slices that share an elasticity.
  for (const indices of [
    [6, 13, 16],
    [12, 13, 16],
  ]) {
    test.each(['prior', 'guided'] as const)(
      `with jitter, the %s proposal meets quadrature on parameters ${indices}`,
      async (proposal) => {
        const sd = state.map((value, index) => (indices.includes(index) ? value / 5 : 0));
        const count = 8000;
        const cloud = await create(count, 0.9, diagonal(zeros()));
        // Three quarters of the departure, a resampling, and then the rest, which learns from the jittered cloud.
        const part = (share: number) => ({
          bookings: smallDeparture.bookings.map((value) => share * value),
          open: smallDeparture.open.map((value) => share * value),
          lowest: smallDeparture.lowest.map((value) => share * value),
        });
        await cloud.move(part(0.75), { sd, factors: [] }, proposal, 1);
        await weigh(cloud);
        await cloud.resample('multinomial', 1);
        await cloud.move(part(0.25), null, proposal, 2);
        const { mean, variance } = await weigh(cloud);
        const expected = quadrature(indices, sd);
        const error = 4.5 * Math.sqrt(3 / count);
        for (let index = 0; index < size; index++) {
          expectClose(
            [mean[index]],
            [expected.mean[index]],
            1e-5,
            error * Math.sqrt(expected.variance[index]),
          );
          expectClose([variance[index]], [expected.variance[index]], error * Math.SQRT2, 1e-10);
        }
      },
    );
  }

  test('jitter keeps the mean of a demand that lies near the floor', async () => {
    const cloud = await create(
      2000,
      0.9,
      diagonal(state.map((value, index) => (index < pattern.levels ? 2 * value : 0))),
    );
    const before = await weigh(cloud);
    for (let step = 1; step <= 10; step++) {
      await cloud.resample('systematic', step);
      await weigh(cloud);
    }
    // Each mean wanders by some 5%. Normal draws that were clamped to the floor would raise them all.
    const growth = (await weigh(cloud)).mean.map((value, index) => value / before.mean[index]);
    expectClose([meanOf([...growth.subarray(0, pattern.levels)])], [1], 0.04);
  });

  test.each([1, 2, 7, 501])(
    '%s jittered particles survive 1,000 bookings where 0.1 are expected',
    async (count) => {
      const cloud = await create(count, 0.9, diagonal(priorSd!));
      for (const step of [1, 2, 3, 4]) {
        await cloud.move(
          step === 2 ? absurd : smallDeparture,
          { sd: priorSd!, factors: [] },
          step % 2 ? 'prior' : 'guided',
          step,
        );
        await weigh(cloud);
        await cloud.resample('multinomial', step);
        const { particles } = await cloud.read();
        expect(particles.filter((value) => !(value >= Math.fround(FLOOR) && value < 1e4))).toHaveLength(0);
      }
    },
  );
}
