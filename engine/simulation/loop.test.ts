import { expect, test } from 'vitest';
import { createWasmBackend } from '../../kernels/wasm/backend.js';
import { expectClose } from '../../test/helpers/close.js';
import { small, zeroLike } from '../../test/helpers/markets.js';
import { twoClassMarket } from '../../test/helpers/two-classes.js';
import type { EstimatorDefinition } from '../inference/estimator.js';
import type { Market } from '../model/market-fields.js';
import { builtInParts, parseEstimator } from '../parts/table.js';
import { sum } from '../support/sum.js';
import { type DepartureListener, runLoop } from './loop.js';
import { createScenario, type Replication } from './scenario.js';

const backend = createWasmBackend();

const replicationOf = (
  market: Market,
  estimators: unknown[],
  seed = 1,
  parts = builtInParts,
): Replication => ({
  scenario: createScenario(market),
  names: [seed],
  availability: 'exact',
  estimators: estimators.map((given) => parseEstimator(given, parts)),
});

async function outcomesOf(replications: Replication[], departures: number, listener?: DepartureListener) {
  const outcomes = await runLoop(replications, { departures, burnIn: 0 }, backend, listener);
  return outcomes.map((outcome) => ({ ...outcome, estimatorSeconds: 0 }));
}

/** Demand that stands still and is known from the start, so that `frozen` is a perfect forecast. */
const known = (market: Market): Market => ({
  ...market,
  driftSd: zeroLike(market.demand),
  priorSd: zeroLike(market.demand),
});
const cancelling = known(twoClassMarket({ rate: [0.1, 0.1], noShow: [0.2, 0.2], refund: [1, 0.5] }, 1.5));

test('a forecast that is the truth loses nothing, and its sales are what the listener is told', async () => {
  let revenue = 0;
  const [outcome] = await outcomesOf([replicationOf(known(small), ['frozen'])], 20, (_, [{ bookings }]) => {
    revenue += sum(bookings.map((count, cell) => count * small.classes[cell % 4].fare));
  });
  expect(outcome.revenue).toBe(outcome.perfectRevenue);
  expect(outcome.expectedRevenue).toBe(outcome.perfectExpectedRevenue);
  expect(outcome.revenue).toBe(revenue / 20);
  expect(outcome).not.toHaveProperty('deniedBoardings');
});

test.each([
  ['without', small, { type: 'se' }],
  ['with', cancelling, { type: 'se', overbooking: 0.1 }],
])('no outcome depends on the rest of its batch, %s cancellations', async (_, market, estimator) => {
  const together = await outcomesOf(
    [replicationOf(market, ['ukf'], 2), replicationOf(market, [{ type: 'mle', overbooking: 3 }, estimator])],
    8,
  );
  expect(together.at(-1)).toEqual((await outcomesOf([replicationOf(market, [estimator])], 8))[0]);
});

test('rates of 0 sell the same as no cancellations', async () => {
  const none = twoClassMarket({ rate: [0, 0], noShow: [0, 0], refund: [1, 1] });
  const [[zero], [without]] = await Promise.all(
    [none, { ...none, cancellation: undefined }].map((market) =>
      outcomesOf([replicationOf(known(market), ['frozen'])], 30),
    ),
  );
  expectClose([zero.revenue, zero.expectedRevenue], [without.revenue, without.expectedRevenue], 1e-5);
  expect(zero.deniedBoardings).toBe(0);
});

test('bookings are cancelled and stay away at the rates of their class', async () => {
  const market = known(twoClassMarket({ rate: [0.3, 0.05], noShow: [0.1, 0.25], refund: [1, 0] }));
  const counts = { held: [0, 0], left: [0, 0], noShows: [0, 0], cancelled: [0, 0] };
  // Nothing is sold in the last slice, so all that are cancelled there were on hand throughout it.
  market.demand.independent[2] = [0, 0];
  market.demand.volume[2] = 0;
  await outcomesOf(
    [replicationOf(market, ['frozen'])],
    400,
    (_, __, [{ bookings, cancellations, noShows }]) => {
      for (const at of [0, 1]) {
        const held = bookings[at] + bookings[2 + at] - cancellations[at] - cancellations[2 + at];
        counts.held[at] += held;
        counts.cancelled[at] += cancellations[4 + at];
        counts.left[at] += held - cancellations[4 + at];
        counts.noShows[at] += noShows[at];
      }
    },
  );
  expectClose(
    [0, 1].map((at) => counts.cancelled[at] / counts.held[at]),
    [0.3, 0.05],
    0,
    0.025,
  );
  expectClose(
    [0, 1].map((at) => counts.noShows[at] / counts.left[at]),
    [0.1, 0.25],
    0,
    0.025,
  );
});

test('each rule of overbooking earns its expectation, and the known rates earn the most', async () => {
  const rules = [
    {},
    { overbooking: 'learnt' },
    { overbooking: 'none' },
    { overbooking: 0.6 },
    { control: 'emsr-b' },
  ];
  const estimators = rules.map((rule) => ({ type: 'frozen', ...rule }));
  const outcomes = await outcomesOf([replicationOf(cancelling, estimators)], 300);
  const [best, learnt, none, reckless, limits] = outcomes;
  for (const { revenue, expectedRevenue } of outcomes) expectClose([revenue], [expectedRevenue], 0.025);
  for (const other of outcomes.slice(1)) expect(other.expectedRevenue).toBeLessThan(best.expectedRevenue);
  expectClose([learnt.expectedRevenue], [best.expectedRevenue], 0.003);
  expect(none.deniedBoardings).toBe(0);
  expect(reckless.deniedBoardings).toBeGreaterThan(5 * best.deniedBoardings!);
  expect(limits.emptySeats).toBeLessThan(none.emptySeats!);
});

test.each([
  ['at the end', -1, -1],
  ['after an update fails', 1, -1],
  ['after a later one cannot be created', -1, 2],
])('every estimator is closed once %s', async (_, failsToUpdate, failsToStart) => {
  const closed: number[] = [];
  let created = 0;
  const counting: EstimatorDefinition = {
    options: {},
    create({ initialEstimate }) {
      const own = created++;
      if (own === failsToStart) throw new Error('failed');
      return {
        estimate: initialEstimate,
        update() {
          if (own === failsToUpdate) throw new Error('failed');
        },
        close() {
          closed.push(own);
          if (own === 0) throw new Error('could not close');
        },
      };
    },
  };
  const parts = { ...builtInParts, estimators: { counting } };
  const replication = replicationOf(small, ['counting', 'counting', 'counting'], 1, parts);
  await expect(
    runLoop([replication], { departures: 2, burnIn: 0 }, backend, undefined, parts),
  ).rejects.toThrow(failsToUpdate < 0 && failsToStart < 0 ? 'could not close' : 'failed');
  expect(closed).toEqual(failsToStart < 0 ? [0, 1, 2] : [0, 1]);
});
