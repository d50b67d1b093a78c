import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectClose } from '../../../test/helpers/close.js';
import { backend } from '../../../test/helpers/estimators.js';
import { anyMarket, smallWithoutVolumes, zeroLike } from '../../../test/helpers/markets.js';
import type { Market } from '../../model/market-fields.js';
import { type OptimizeAnswer, optimizeMarket } from '../optimize.js';

const FARES = [300, 250, 200, 160, 130, 100, 80, 60];
/** Revenue where seats never run out, 20 buy at 100, and the elasticity there is 1. So 100 is the best fare. */
const revenueAt = (fare: number) => 20 * fare * Math.exp(1 - fare / 100);

/** That market as estimated after departures with everything down to `fare` on sale. */
function estimated(fare: number, elasticity: number, sd: number): Market {
  const bookings = revenueAt(fare) / fare;
  const block = (volume: number, anchors: number) => ({
    independent: [FARES.map(() => 0)],
    volume: [volume],
    elasticity: [anchors, anchors, anchors],
  });
  return {
    name: 'estimated',
    capacity: 80,
    classes: FARES.map((amount) => ({ name: `F${amount}`, fare: amount })),
    sliceEdges: [120, 0],
    referenceFare: 100,
    demand: block(bookings * Math.exp(elasticity * (fare / 100 - 1)), elasticity),
    driftSd: block(0, 0),
    priorSd: block(1, sd),
    recorded: { departures: 100, bookings, open: [FARES.map((amount) => +(amount >= fare))] },
  };
}

const lowestFare = ({ transformedFares }: OptimizeAnswer) =>
  FARES[transformedFares[0].findLastIndex((fare) => fare !== null && fare > 0.01)];

test('a doubtful elasticity does not move the plan far from the recorded offers, as it does the bare one', async () => {
  const market = estimated(100, 0.3, 0.6);
  const [safe, bare] = [
    await optimizeMarket(market, backend),
    await optimizeMarket(market, backend, { bare: true }),
  ];
  expect(lowestFare(bare)).toBe(300);
  expect(revenueAt(lowestFare(safe))).toBeGreaterThan(0.95 * revenueAt(100));
  expect(bare).toEqual(await optimizeMarket({ ...market, recorded: undefined }, backend));
  const { gain, trial } = safe.advice!;
  expect(gain!.low).toBeLessThanOrEqual(0);
  expect(trial).toMatchObject({
    action: 'close',
    slices: [{ daysBefore: 120, classes: expect.arrayContaining(['F100']) }],
  });
});

test('a well-known elasticity moves it all the way, and the gain has its closed form', async () => {
  const plan = await optimizeMarket(estimated(60, 1, 0.002), backend);
  const { changes, gain, trial } = plan.advice!;
  expect(lowestFare(plan)).toBe(100);
  expect(changes).toEqual(
    ['F80', 'F60'].map((name) => ({ daysBefore: 120, class: name, recorded: 1, planned: 0 })),
  );
  const exact = 100 * (revenueAt(100) / revenueAt(60) - 1);
  expectClose([gain!.mean], [exact], 0, 0.2);
  expect([gain!.low < exact, gain!.high > exact, gain!.high - gain!.low < 5]).toEqual([true, true, true]);
  expect(trial).toBeNull();
});

test('the gain is the same on a flight with cancellations and on a large one', async () => {
  const market = estimated(60, 1, 0.002);
  const cancellation = {
    rate: [FARES.map(() => 0.3)],
    noShow: FARES.map(() => 0.1),
    refund: FARES.map(() => 1),
  };
  for (const changed of [{ cancellation }, { capacity: 1000 }]) {
    const { advice } = await optimizeMarket({ ...market, ...changed }, backend);
    expectClose([advice!.gain!.mean], [100 * (revenueAt(100) / revenueAt(60) - 1)], 0, 0.3);
  }
});

test('without a sign of buy-down, what was never on sale stays closed, and a trial is proposed', async () => {
  const withOpen = (open: number[]) =>
    optimizeMarket(
      { ...smallWithoutVolumes, recorded: { departures: 50, bookings: 20, open: [open, open, open] } },
      backend,
    );
  const closed = await withOpen([1, 1, 1, 0]);
  expect(closed.transformedFares.map((row) => row[3])).toEqual([null, null, null]);
  expect(closed.advice!.trial).toMatchObject({ action: 'close', worth: null });
  const { advice, ...unrecorded } = await withOpen([1, 1, 1, 1]);
  expect(unrecorded).toEqual(await optimizeMarket(smallWithoutVolumes, backend));
  expect(advice).toMatchObject({ changes: [], gain: null });
});

test('any market with any recorded offers has a plan and advice of finite numbers', async () => {
  const shares = fc.array(fc.constantFrom(0, 0.3, 1, 1), { minLength: 30, maxLength: 30 });
  const property = fc.asyncProperty(
    anyMarket,
    shares,
    fc.constantFrom(0, 20),
    fc.nat(2),
    async (market, drawn, bookings, prior) => {
      const open = market.demand.independent.map((row, slice) =>
        row.map((_, index) => drawn[6 * slice + index]),
      );
      const priorSd = [market.priorSd, undefined, zeroLike(market.demand)][prior];
      const plan = await optimizeMarket(
        { ...market, priorSd, recorded: { departures: 3, bookings, open } },
        backend,
      );
      JSON.stringify(plan, (key, value) => {
        if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`${key} is ${value}`);
        return value;
      });
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 40, endOnFailure: true });
});
