import { expect, test } from 'vitest';
import type { NetworkSpec } from '../../../kernels/legs.js';
import { Random, randomKey } from '../../../kernels/random.js';
import { expectClose } from '../../../test/helpers/close.js';
import { type Products, solveLinearProgram } from './linear-program.js';

function specOf(seats: number[], trips: number[][], deniedBoardingCost?: number): NetworkSpec {
  const edges = Int32Array.of(1, 0);
  return {
    legs: seats.map((capacity) => ({
      capacity,
      limit: capacity + (deniedBoardingCost ? 5 : 0),
      deniedBoardingCost: deniedBoardingCost ?? 0,
    })),
    trips: trips.map((legs) => ({ legs, fares: Float64Array.of(1), sliceEdges: edges })),
    stageEdges: edges,
    periods: false,
  };
}

const productsOf = (fares: number[], passengers: number[]): Products => ({
  fares: Float64Array.from(fares),
  passengers: Float64Array.from(passengers),
});

test('one leg is filled from the dearest fare down, and its dual is the fare that is sold in part', async () => {
  const products = [productsOf([100, 40, 70, 10], [4, 9, 3, 50])];
  const { bound, duals } = await solveLinearProgram(specOf([10], [[0]]), products, Float64Array.of(10));
  expectClose([bound, ...duals], [400 + 210 + 3 * 40, 40], 1e-9);
});

test('an overbooked leg also sells what pays for its denied boarding', async () => {
  const { bound, duals } = await solveLinearProgram(
    specOf([2], [[0]], 60),
    [productsOf([100, 40], [4, 9])],
    Float64Array.of(2),
  );
  expectClose([bound, ...duals], [400 - 2 * 60, 60], 1e-9);
});

test('without demand there is nothing to earn', async () => {
  expect(await solveLinearProgram(specOf([2], [[0]]), [productsOf([100], [0])], Float64Array.of(2))).toEqual({
    bound: 0,
    duals: Float64Array.of(0),
  });
});

test.each([1e-6, 1, 1e9])(
  'with fares near %d, the bound is the value of its duals over all products, from any start',
  async (scale) => {
    const random = new Random(randomKey('products'));
    const trips = [[0], [1], [2], [0, 1], [1, 2], [0, 1, 2]];
    const draws = (most: number) => Array.from({ length: 300 }, () => most * random.uniform());
    const products = trips.map(({ length }) => productsOf(draws(scale * length), draws(0.2)));
    const seats = Float64Array.of(30, 25, 200);
    for (const near of [undefined, Float64Array.of(0.5 * scale, 0, 9 * scale)]) {
      const { bound, duals } = await solveLinearProgram(specOf([...seats], trips), products, seats, near);
      // The bands give a solution that can be sold, and any duals give an upper bound. Where the two meet, both are the best.
      let dualValue = duals.reduce((sum, dual, leg) => sum + dual * seats[leg], 0);
      for (const [trip, { fares, passengers }] of products.entries()) {
        const price = trips[trip].reduce((sum, leg) => sum + duals[leg], 0);
        dualValue += fares.reduce((sum, fare, at) => sum + passengers[at] * Math.max(0, fare - price), 0);
      }
      expectClose([bound], [dualValue], 1e-7);
      expect(duals[2]).toBe(0);
    }
  },
);
