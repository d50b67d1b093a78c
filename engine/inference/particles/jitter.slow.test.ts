import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { expectClose } from '../../../test/helpers/close.js';
import { fromRoot } from '../../../test/helpers/command.js';
import { estimatorFor, learn, variancesOf } from '../../../test/helpers/estimators.js';
import { domestic, small, smallDeparture } from '../../../test/helpers/markets.js';
import { jitterConformance } from '../../../test/suites/conformance/jitter.js';
import { model, quadrature, state } from '../../../test/suites/conformance/small-cloud.js';
import { readHistory } from '../../files/history/read.js';
import { scaleBlock, toBlock } from '../../model/block.js';
import { parseEstimator } from '../../parts/table.js';
import { AnyModelCloud } from './any-model-cloud.js';
import { collapseWarning } from './collapse.js';

describe('the cloud of any model', () => {
  jitterConformance((spec) => new AnyModelCloud(model, spec), 1e-4);
});

// Bookings of a volume so many prior deviations above its mean. Three out, jitter has smoothed the tail that decides.
test.each([
  ['prior', 1, 0.1],
  ['guided', 1, 0.1],
  ['prior', 3, 0.25],
])(
  'over twenty departures the %s filter meets quadrature, %s deviations out',
  async (proposal, surprise, tolerance) => {
    const indices = [6, 13, 16];
    const sd = state.map((value, index) => (indices.includes(index) ? value / 5 : 0));
    const market = {
      ...small,
      priorSd: toBlock(sd, model.slices, model.classes),
      driftSd: scaleBlock(small.driftSd, 0, 0),
    };
    const departure = { ...smallDeparture, bookings: smallDeparture.bookings.slice() };
    model.expect(state.with(13, state[13] + surprise * sd[13]), departure, departure.bookings);
    // Without drift, twenty departures are one with twenty times the bookings and shares.
    const [bookings, open, lowest] = [departure.bookings, departure.open, departure.lowest].map((values) =>
      values.map((value) => 20 * value),
    );
    const expected = quadrature(indices, sd, { bookings, open, lowest });
    const filter = await estimatorFor(
      { type: 'pf', proposal, jitter: 0.7, particles: 20_000, resampleBelow: 0.9 },
      market,
    );
    await learn(filter, Array(20).fill(departure));
    expect(filter.health!.resamplings).toBeGreaterThan(1);
    const variances = variancesOf(filter);
    for (const index of indices) {
      const deviation = Math.sqrt(expected.variance[index]);
      expectClose(
        [filter.estimate[index], Math.sqrt(variances[index])],
        [expected.mean[index], deviation],
        0,
        tolerance * deviation,
      );
    }
  },
);

const { departures } = await readHistory(
  readFileSync(fromRoot('test/reference/domestic/history.csv')),
  domestic,
);

test('in 333 dimensions, 1,000 jittered particles follow gamma, where the plain filter loses it', async () => {
  const gamma = await learn(await estimatorFor('gamma', domestic), departures);
  const due = variancesOf(gamma);
  const [plain, jittered] = await Promise.all(
    [0, 0.9].map(async (jitter) => learn(await estimatorFor({ type: 'pf', jitter }, domestic), departures)),
  );
  const distanceOf = ({ estimate }: typeof gamma) =>
    estimate.reduce((sum, value, index) => sum + (value - gamma.estimate[index]) ** 2 / due[index], 0) /
    due.length;
  expect(distanceOf(plain)).toBeGreaterThan(0.5);
  expect(distanceOf(jittered)).toBeLessThan(0.1);
  expectClose(
    [
      variancesOf(jittered)
        .map((value, index) => value / due[index])
        .sort()[166],
    ],
    [1],
    0.25,
  );
  expect(collapseWarning(jittered)).toBeNull();
});

test('a departure that says too much for one weighing is taken in stages', async () => {
  const crowded = { ...smallDeparture };
  for (const name of ['bookings', 'open', 'lowest'] as const)
    crowded[name] = crowded[name].map((value) => 200 * value);
  const filter = await estimatorFor({ type: 'pf', proposal: 'prior', jitter: 0.9, particles: 2000 }, small);
  await filter.update(crowded);
  // Cell 1 alone has 600 bookings in 200 slices' time, so its demand is 3, give or take √600 / 200.
  expectClose([filter.estimate[1]], [3], 0, 0.15);
  expectClose([Math.sqrt(variancesOf(filter)[1])], [Math.sqrt(600) / 200], 0.25);
  expect(filter.health!.resamplings).toBeGreaterThan(3);
});

test('a jittered filter goes on from a saved state exactly as in one pass', async () => {
  const create = () => estimatorFor({ type: 'pf', jitter: 0.8, particles: 203 }, domestic);
  const whole = await learn(await create(), departures.slice(0, 4));
  const resumed = await create();
  await resumed.restore!(await whole.save!());
  for (const filter of [whole, resumed]) {
    filter.predict!();
    await learn(filter, departures.slice(4, 8));
  }
  const [own, other] = [await resumed.save!(), await whole.save!()];
  for (const name in other) expectClose(own[name], other[name], 0);
});

test('jitter is off by default, and goes from 0 to 1', () => {
  expect(parseEstimator({ type: 'pf' }).jitter).toBe(0);
  for (const jitter of [-0.1, 1.1]) expect(() => parseEstimator({ type: 'pf', jitter })).toThrow('jitter');
});
