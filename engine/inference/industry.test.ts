import { test } from 'vitest';
import { expectClose } from '../../test/helpers/close.js';
import { rates } from '../../test/helpers/dense.js';
import { estimatorFor, learn } from '../../test/helpers/estimators.js';
import { observationOf, small } from '../../test/helpers/markets.js';
import { scaleBlock, toVector } from '../model/block.js';

const inEverySlice = (bookings: number[], open: number[]) =>
  observationOf(Array(3).fill(bookings), Array(3).fill(open));

test('EM converges to the bookings per time on sale within its window, and leaves a closed class alone', async () => {
  const em = await estimatorFor({ type: 'em', window: 2, iterations: 1000 }, small);
  const neverOpen = em.estimate[3];
  await learn(em, [
    inEverySlice([50, 50, 50, 0], [1, 1, 1, 0]),
    inEverySlice([1, 3, 0, 7], [1, 0.5, 0, 0]),
    inEverySlice([2, 6, 1, 0], [1, 1, 0.25, 0]),
  ]);
  expectClose(em.estimate.subarray(0, 4), [1.5, 6, 4, neverOpen], 1e-9);
});

test('one step of EM adds the demand expected while closed', async () => {
  const em = await estimatorFor({ type: 'em', window: 1, iterations: 1 }, small);
  const before = em.estimate[1];
  await em.update(inEverySlice([1, 3, 0, 0], [1, 0.25, 0, 0]));
  expectClose(em.estimate.subarray(0, 2), [1, 3 + 0.75 * before], 1e-12);
});

test('Q-forecasting scales bookings in the cheapest class by the given curve, and takes the others as they are', async () => {
  const forecast = await estimatorFor({ type: 'q-forecast', smoothing: 1, elasticityFactor: 2 }, small);
  const seen = inEverySlice([2, 3, 8, 0], [1, 1, 1, 0]);
  const given = small.demand.elasticity.map((value) => 2 * value);
  const sellUps = rates(small, [...Array(12).fill(0), 1, 1, 1, ...given], seen).filter((share) => share > 0);
  await forecast.update(seen);
  expectClose(forecast.estimate.subarray(0, 4), [2, 3, ...small.demand.independent[0].slice(2)], 1e-12);
  expectClose(forecast.estimate.subarray(12), [...sellUps.map((share) => 8 / share), ...given], 1e-12);
});

test('Q-forecasting finds a purely price-sensitive market from offers that change within a slice', async () => {
  const none = scaleBlock(small.demand, 0).independent;
  const truth = [...toVector({ ...scaleBlock(small.demand, 3), independent: none })];
  const seen = inEverySlice([], [1, 0.8, 0.5, 0.1]);
  seen.bookings.set(rates(small, truth, seen));
  const forecast = await learn(await estimatorFor('q-forecast', small), Array(3000).fill(seen));
  const { estimate } = forecast;
  expectClose(estimate.subarray(12), truth.slice(12), 0.02);
});
