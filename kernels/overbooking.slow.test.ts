import { expect, test } from 'vitest';
import { createBidPriceControl, flightsSpec } from '../engine/control/control.js';
import { createCustomers, drawPatience } from '../engine/model/customers.js';
import { describeDemand } from '../engine/model/demand/demand.js';
import type { Market } from '../engine/model/market-fields.js';
import { parseMarket, scaleMarket } from '../engine/model/market.js';
import { expectClose } from '../test/helpers/close.js';
import { referenceJson } from '../test/helpers/markets.js';
import { compareWithExact, twoClassMarket } from '../test/helpers/two-classes.js';
import { fateOf, finalBidPrices, NO_SHOW, SHOWS } from './cancellations.js';
import { createSales, type Flight, type FlightsSpec } from './flights.js';
import { Random, randomKey } from './random.js';
import { referenceBidPrices, referenceExpectedRevenue } from './reference/flights.js';
import { createWasmBackend } from './wasm/backend.js';

const references = (referenceJson('overbooking.json') as { market: unknown; expectedRevenue: number }[]).map(
  ({ market, expectedRevenue }) => ({ market: parseMarket(market), expectedRevenue }),
);
const [{ market: cancelling }] = references;
const flightsOf = (spec: FlightsSpec) => createWasmBackend().open().createFlights(spec);

function planned(market: Market) {
  const demand = describeDemand(market);
  const control = createBidPriceControl(demand);
  control.optimize(demand.state);
  return control;
}

/** A flight whose plan believes in `belief` times the true demand, and a way to draw its customers. */
function flightOf(market: Market, belief = 1): { flight: Flight; draw(seed: number): void } {
  const { model, state, effects } = describeDemand(market);
  const customers = createCustomers(100, model.classes);
  const { plan } = planned(scaleMarket(market, belief));
  const draw = (seed: number): void => {
    const random = new Random(randomKey(seed));
    model.drawCustomers(effects.realized(state, 0, random), random, customers);
    drawPatience(customers, random);
  };
  draw(0);
  const sales = createSales(model.slices, model.classes);
  return { flight: { plan, customers, trueOffers: planned(market).offers, sales }, draw };
}

test.each(references)('the program is worth the reference value $expectedRevenue', async (reference) => {
  const flights = await flightsOf(flightsSpec(reference.market, 1));
  const { expectedRevenue } = await flights.solve(planned(reference.market).plan);
  expectClose([expectedRevenue], [reference.expectedRevenue], 2e-4);
});

test.each([
  ['cancellations', cancelling],
  ['one seat', { ...cancelling, capacity: 1 }],
  ['lumpy demand', { ...cancelling, capacity: 9, cancellation: undefined, dispersion: 4 }],
  ['both', { ...cancelling, capacity: 8, dispersion: 2, kFactor: 0.3 }],
])('bid prices and expected revenue equal the plain reference, with %s', async (_, market) => {
  const spec = flightsSpec(market, 1);
  const flights = await flightsOf(spec);
  const { flight } = flightOf(market, 1.3);
  const daily = referenceBidPrices(spec, flight.plan);
  const solution = await flights.solve(flight.plan, { daily: true });
  expectClose(solution.daily!, daily.flat(), 0, 0.01 * spec.fares[0]);
  const openings = market.sliceEdges.slice(0, -1).map((edge) => daily[edge - 1]);
  const beyond = openings.flatMap((row) => row.slice(0, -market.capacity).reverse());
  expectClose(solution.overbookingBidPrices ?? [], beyond, 0, 0.01 * spec.fares[0]);
  expectClose(
    solution.bidPrices,
    openings.flatMap((row) => row.slice(-market.capacity)),
    0,
    0.01 * spec.fares[0],
  );
  await flights.fly([flight]);
  const expected = referenceExpectedRevenue(spec, flight.plan, daily, flight.trueOffers!);
  expectClose([flight.sales.expectedRevenue], [expected], 1e-3);
});

test.each(references)("mean revenue meets the program's value $expectedRevenue", async (reference) => {
  const runs = 6000;
  const flights = await flightsOf(flightsSpec(reference.market, 1));
  const { flight, draw } = flightOf(reference.market);
  await flights.fly([flight]);
  expectClose([flight.sales.expectedRevenue], [reference.expectedRevenue], 1e-3);
  let [sum, squares] = [0, 0];
  for (let seed = 0; seed < runs; seed++) {
    draw(seed);
    await flights.fly([{ ...flight, trueOffers: null }]);
    sum += flight.sales.revenue;
    squares += flight.sales.revenue ** 2;
  }
  const error = Math.sqrt(squares - sum ** 2 / runs) / runs;
  expectClose([sum / runs], [reference.expectedRevenue], 0, 3.5 * error);
});

test('mean rates lose little against the exact program, and nothing where the classes are alike', async () => {
  const alike = await compareWithExact(
    twoClassMarket({ rate: [0.1, 0.1], noShow: [0.1, 0.1], refund: [1, 1] }),
  );
  expectClose([alike.earned, alike.promised], [alike.best, alike.best], 1e-3);
  const unlike = twoClassMarket({ rate: [0.2, 0.02], noShow: [0.2, 0.02], refund: [0, 0] }, 1.5);
  const { best, earned, promised } = await compareWithExact(unlike);
  expect(earned).toBeLessThan(best);
  expectClose([earned, promised], [best, best], 0.01);
});

const twoSeats: FlightsSpec = {
  count: 1,
  capacity: 2,
  fares: Float64Array.of(300, 100),
  sliceEdges: Int32Array.of(20, 10, 0),
  overbooking: {
    limit: 4,
    deniedBoardingCost: 500,
    hazards: Float64Array.of(1, 0, 2, 0),
    noShowHazards: Float64Array.of(0, 0.5),
    refunds: Float64Array.of(1, 0.5),
  },
};

test('a booking ends where it has met as much hazard as its patience', () => {
  const fates = [0.25, 1.5, 2.6].map((patience) => fateOf(twoSeats, 0, 0, 15, patience));
  expect(fates).toEqual([12.5, 5, SHOWS]);
  expect([0.4, 0.6].map((patience) => fateOf(twoSeats, 1, 0, 15, patience))).toEqual([NO_SHOW, SHOWS]);
});

test('sells, takes back, sells again and denies boarding as worked out on paper', async () => {
  const plan = {
    marginalFares: Float64Array.of(300, 100, 300, 100),
    marginalDemand: new Float64Array(4),
    bidPrices: new Float64Array(8),
    limit: 4,
  };
  const [cheap, dear] = [
    [0, 2],
    [1, 1],
  ];
  // The first cancels on day 5 and the second stays away. The fifth finds the flight closed, and the sixth a free place.
  const customers = {
    count: 6,
    times: Float64Array.of(15, 14, 13, 12, 7, 4),
    choices: Uint8Array.from([dear, cheap, cheap, dear, dear, cheap].flat()),
    patience: Float64Array.of(1.5, 0.1, 9, 9, 9, 9),
  };
  const sales = createSales(2, 2);
  await (await flightsOf(twoSeats)).fly([{ plan, customers, trueOffers: null, sales }]);
  expect(sales).toMatchObject({ revenue: 50 + 100 + 300 + 100 - 500, seatsSold: 2, deniedBoardings: 1 });
  expect([sales.bookings, sales.cancellations, sales.noShows].map((counts) => [...counts])).toEqual([
    [2, 2, 0, 1],
    [0, 0, 1, 0],
    [0, 1],
  ]);
  expectClose(sales.open, [0.8, 0.8, 0.1, 0.1], 1e-12);
});

test('the price at departure holds where the chance that all turn up is below any double', () => {
  const prices = new Float64Array(11_000);
  finalBidPrices(5000, { limit: prices.length, deniedBoardingCost: 2 }, 0.5, prices);
  // Of 9,999 bookings that turn up by the toss of a coin, 5,000 or more do so half of the time.
  expectClose([prices[prices.length - 1 - 9999], prices[0], prices[6000]], [0.5, 1, 0], 0, 1e-8);
});
