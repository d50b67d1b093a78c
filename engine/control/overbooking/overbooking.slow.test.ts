import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createSales } from '../../../kernels/flights.js';
import { Random, randomKey } from '../../../kernels/random.js';
import { createWasmBackend } from '../../../kernels/wasm/backend.js';
import { anyMarket } from '../../../test/helpers/markets.js';
import { twoClassMarket } from '../../../test/helpers/two-classes.js';
import { createCustomers, drawPatience } from '../../model/customers.js';
import { describeDemand } from '../../model/demand/demand.js';
import { sum } from '../../support/sum.js';
import { createBidPriceControl, flightsSpec } from '../control.js';
import { overbookingNotices, staticLimit } from './limits.js';

const chance = fc.constantFrom(0, 0.01, 0.3, 0.999);

const anyCancelling = anyMarket.chain((market) => {
  const perClass = (item: fc.Arbitrary<number>) => fc.tuple(...market.classes.map(() => item));
  return fc
    .record({
      cancellation: fc.record({
        rate: fc.tuple(...market.sliceEdges.slice(1).map(() => perClass(chance))),
        noShow: perClass(chance),
        refund: perClass(fc.constantFrom(0, 0.5, 1)),
      }),
      deniedBoardingCost: fc.constantFrom(0, 50, 1000, 1e12),
    })
    .map((rates) => ({ ...market, ...rates }));
});

test('any rates give finite prices, a value that selling can reach, and sales that add up', async () => {
  const backend = createWasmBackend();
  const holds = fc.asyncProperty(anyCancelling, async (market) => {
    const demand = describeDemand(market);
    const { model, state } = demand;
    const control = createBidPriceControl(demand);
    control.optimize(state);
    const workspace = backend.open();
    const flights = await workspace.createFlights(flightsSpec(market, 1));
    const { expectedRevenue, daily } = await flights.solve(control.plan, { daily: true });
    const customers = createCustomers(100, model.classes);
    const random = new Random(randomKey(1));
    model.drawCustomers(state, random, customers);
    drawPatience(customers, random);
    const sales = createSales(model.slices, model.classes);
    await flights.fly([{ plan: control.plan, customers, trueOffers: control.offers, sales }]);
    workspace.release();

    expect(daily!.every((price) => price > -1e-3 && price < Infinity)).toBe(true);
    expect(expectedRevenue).toBeGreaterThanOrEqual(0);
    expect(sales.expectedRevenue).toBeLessThanOrEqual(1.01 * expectedRevenue + 0.01);
    expect(sum(sales.bookings) - sum(sales.cancellations) - sum(sales.noShows)).toBe(
      sales.seatsSold + sales.deniedBoardings,
    );
    expect(sales.seatsSold).toBeLessThanOrEqual(market.capacity);
  });
  await fc.assert(holds, { seed: 1, numRuns: 60 });
});

const halfStayAway = { ...twoClassMarket({ rate: [0, 0], noShow: [0.5, 0.5], refund: [0, 0] }), capacity: 2 };

test('the fixed limit takes the last booking that costs less than the lowest fare of 110', () => {
  // With 2, 3 and 4 on hand, both seats are taken with the chances 1/4, 1/2 and 11/16. Half of 400 times those is the cost.
  expect(staticLimit(halfStayAway, halfStayAway.cancellation!)).toBe(4);
});

test('a cost below the top fare gets a notice', () => {
  expect(overbookingNotices(halfStayAway)).toEqual([]);
  expect(overbookingNotices({ ...halfStayAway, deniedBoardingCost: 100 })).toEqual([
    expect.stringContaining('below the top fare'),
  ]);
});
