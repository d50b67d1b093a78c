import { expect, test } from 'vitest';
import { createBidPriceControl, flightsSpec } from '../../../engine/control/control.js';
import { createCustomers } from '../../../engine/model/customers.js';
import { createOffers } from '../../../engine/model/demand/demand-model.js';
import { describeDemand } from '../../../engine/model/demand/demand.js';
import type { Market } from '../../../engine/model/market-fields.js';
import { scaleMarket } from '../../../engine/model/market.js';
import type { Workspace } from '../../../kernels/backend.js';
import { createSales, type Flight, soldOutPrice } from '../../../kernels/flights.js';
import { Random, randomKey } from '../../../kernels/random.js';
import { referenceBidPrices, referenceExpectedRevenue } from '../../../kernels/reference/flights.js';
import { expectClose } from '../../helpers/close.js';
import { domestic, small } from '../../helpers/markets.js';

/** A flight whose plan believes in `belief` times the true demand. */
function flightOf(market: Market, belief: number, seed: number): Flight {
  const { model, state } = describeDemand(market);
  const believed = describeDemand(scaleMarket(market, belief));
  const control = createBidPriceControl(believed);
  const customers = createCustomers(100, model.classes);
  const trueOffers = createOffers(model);
  control.optimize(believed.state);
  model.drawCustomers(state, new Random(randomKey(seed)), customers);
  model.offers(state, trueOffers);
  return { plan: control.plan, customers, trueOffers, sales: createSales(model.slices, model.classes) };
}

export function flightsConformance(open: () => Workspace, tolerance: number) {
  test.each([small, { ...small, capacity: 7 }, { ...small, capacity: 1 }, scaleMarket(domestic, 1.6)])(
    'bid prices and expected revenue equal the reference on $name with $capacity seats',
    async (market) => {
      const spec = flightsSpec(market, 1);
      const flights = await open().createFlights(spec);
      const flight = flightOf(market, 1.2, 1);
      const daily = referenceBidPrices(spec, flight.plan);
      const { bidPrices, expectedRevenue } = await flights.solve(flight.plan);
      expectClose(
        bidPrices,
        market.sliceEdges.slice(0, -1).flatMap((edge) => daily[edge - 1]),
        0,
        0.01 * spec.fares[0],
      );
      expectClose([expectedRevenue], [daily.at(-1)!.reduce((a, b) => a + b)], 1e-3);
      await flights.fly([flight]);
      expectClose(
        [flight.sales.expectedRevenue],
        [referenceExpectedRevenue(spec, flight.plan, daily, flight.trueOffers!)],
        1e-3,
      );
    },
  );

  test('sells as worked out on paper, under bid prices of its own, until it is sold out', async () => {
    const fares = Float64Array.of(300, 100);
    const flights = await open().createFlights({
      count: 1,
      capacity: 3,
      fares,
      sliceEdges: Int32Array.of(20, 10, 2, 0),
    });
    const plan = {
      marginalFares: Float64Array.of(300, 100, 300, 100, 300, 100),
      marginalDemand: new Float64Array(6),
      // The cheap class closes with two seats left in the first slice, and never in the others.
      bidPrices: Float64Array.of(150, 150, 0, 50, 0, 0, 0, 0, 0),
    };
    const [cheap, dear, either] = [
      [0, 2],
      [1, 1],
      [1, 2],
    ];
    const customers = {
      count: 5,
      times: Float64Array.of(17.5, 15.25, 12.5, 8, 1.5),
      choices: Uint8Array.from([either, cheap, dear, cheap, dear].flat()),
    };
    const sales = createSales(3, 2);
    await flights.fly([{ plan, customers, trueOffers: null, sales }]);
    expect([...sales.bookings, sales.revenue, sales.seatsSold]).toEqual([1, 1, 0, 1, 0, 0, 500, 3]);
    expectClose(sales.open, [1, 0.25, 0.25, 0.25, 0, 0], tolerance);
    expectClose(sales.openingBidPrice, [0, 50, soldOutPrice(fares)], 1e-6);
    expectClose(sales.closingBidPrice, [150, soldOutPrice(fares), soldOutPrice(fares)], 1e-6);
  });

  test('a flight sells the same alone and in a batch', async () => {
    const flights = await open().createFlights(flightsSpec(small, 5));
    const batch = () => [0.5, 1, 2, 1.5, 3].map((belief, seed) => flightOf(small, belief, seed));
    const [together, alone] = [batch(), batch()];
    await flights.fly(together);
    for (const flight of alone) await flights.fly([flight]);
    expect(together.map(({ sales }) => sales)).toEqual(alone.map(({ sales }) => sales));
  });

  test("mean revenue meets the dynamic program's value, and its own expectation", async () => {
    const batch = Array.from({ length: 1500 }, (_, seed) => flightOf(small, 1, seed));
    const flights = await open().createFlights(flightsSpec(small, batch.length));
    await flights.fly(batch);
    const revenues = batch.map(({ sales }) => sales.revenue);
    const mean = revenues.reduce((a, b) => a + b) / batch.length;
    const error = Math.sqrt(revenues.reduce((sum, revenue) => sum + (revenue - mean) ** 2, 0)) / batch.length;
    const { expectedRevenue } = await flights.solve(batch[0].plan);
    expectClose([mean, mean], [expectedRevenue, batch[0].sales.expectedRevenue], 0, 4 * error);
    expect(Math.max(...batch.map(({ sales }) => sales.seatsSold))).toBe(small.capacity);
  });
}
