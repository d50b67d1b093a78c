import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectClose } from '../test/helpers/close.js';
import { Arrivals } from './arrivals.js';
import { createSales, type Flight } from './flights.js';
import { type NetworkSpec, strideOf } from './legs.js';
import { NetworkSeller } from './network-seller.js';
import { Random, randomKey } from './random.js';
import { sell } from './sell.js';

const fares = Float64Array.of(300, 200, 100);
const sliceEdges = Int32Array.of(20, 8, 0);
const overbooking = {
  limit: 0,
  deniedBoardingCost: 0,
  hazards: new Float64Array(6).fill(0.3),
  noShowHazards: new Float64Array(3).fill(0.1),
  refunds: new Float64Array(3),
};

/** Customers who each pay up to some fare, and buy the cheapest class on sale. */
function flightOf(count: number, random: Random): Flight {
  const times = Float64Array.from({ length: count }, () => 20 * random.uniform())
    .sort()
    .reverse();
  const choices = Uint8Array.from(
    [...times].flatMap(() => {
      const dearest = Math.floor(3 * random.uniform());
      return [0, 1, 2].map((lowest) => (lowest >= dearest ? lowest + 1 : 0));
    }),
  );
  return {
    plan: {
      marginalFares: Float64Array.of(300, 120, 20, 300, 150, 60),
      marginalDemand: new Float64Array(6),
      bidPrices: null,
    },
    customers: { count, times, choices, patience: times.map(() => random.exponential()) },
    trueOffers: null,
    sales: createSales(2, 3),
  };
}

function fly(seats: number[], trips: number[][], seed: number, { extra = 0, followsOffers = true } = {}) {
  const random = new Random(randomKey(seed));
  const legs = seats.map((capacity) => ({ capacity, limit: capacity + extra, deniedBoardingCost: 500 }));
  const spec: NetworkSpec = {
    legs,
    trips: trips.map((taken) => ({ legs: taken, fares, sliceEdges, ...(extra > 0 && { overbooking }) })),
    stageEdges: sliceEdges,
    periods: false,
  };
  const bidPrices = legs.map((leg) =>
    Float64Array.from({ length: 20 * strideOf(leg) }, () => 140 * random.uniform()),
  );
  const flights = trips.map(() => flightOf(Math.floor(40 * random.uniform()), random));
  const seller = new NetworkSeller(spec, followsOffers);
  seller.open(flights, new Arrivals(trips.length).merge(flights.map(({ customers }) => customers)));
  const most = seats.map(() => 0);
  for (let daysLeft = 19; daysLeft >= 0; daysLeft--) {
    seller.sell({ legs, bidPrices }, daysLeft);
    seller.onHand.forEach((count, leg) => (most[leg] = Math.max(most[leg], count)));
  }
  seller.close();
  return { flights, bidPrices, most, seller };
}

const seats = fc.array(fc.integer({ min: 1, max: 15 }), { minLength: 3, maxLength: 3 });
const trips = fc.array(fc.subarray([0, 1, 2], { minLength: 1 }), { minLength: 1, maxLength: 6 });

test('one leg with one trip sells as a flight does', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 25 }), fc.nat(), (capacity, seed) => {
      const {
        flights: [flight],
        bidPrices,
      } = fly([capacity], [[0]], seed);
      const alone = { ...flight, sales: createSales(2, 3) };
      sell({ count: 1, capacity, fares, sliceEdges }, alone, bidPrices[0], capacity + (capacity % 2));
      expect({ ...flight.sales, open: null }).toEqual({ ...alone.sales, open: null });
      expectClose(flight.sales.open, alone.sales.open, 0, 1e-12);
    }),
    { seed: 1 },
  );
});

test('no leg holds more bookings than it may, and every booking flies, is cancelled or stays away', () => {
  fc.assert(
    fc.property(seats, trips, fc.nat(), fc.constantFrom(0, 3), (capacities, taken, seed, extra) => {
      const { flights, most, seller } = fly(capacities, taken, seed, { extra });
      const total = (values: Iterable<number>) => [...values].reduce((sum, value) => sum + value, 0);
      for (const [leg, capacity] of capacities.entries()) {
        const sold = flights.filter((_, trip) => taken[trip].includes(leg)).map(({ sales }) => sales);
        const kept = total(sold.map(({ bookings, cancellations }) => total(bookings) - total(cancellations)));
        expect(most[leg]).toBeLessThanOrEqual(capacity + extra);
        expect(seller.onHand[leg]).toBe(kept);
        expect(seller.passengers[leg]).toBe(kept - total(sold.map(({ noShows }) => total(noShows))));
      }
      const paid = total(
        flights.flatMap(({ sales }) => [...sales.bookings].map((count, cell) => count * fares[cell % 3])),
      );
      const denied = total(capacities.map((capacity, leg) => Math.max(0, seller.passengers[leg] - capacity)));
      expect(total(flights.map(({ sales }) => sales.revenue))).toBeCloseTo(paid - 500 * denied, 6);
    }),
    { seed: 1 },
  );
});

test('pricing a trip only when a customer asks sells the same', () => {
  fc.assert(
    fc.property(seats, trips, fc.nat(), fc.constantFrom(0, 3), (capacities, taken, seed, extra) => {
      const [followed, asked] = [true, false].map((followsOffers) =>
        fly(capacities, taken, seed, { extra, followsOffers }).flights.map(({ sales }) => sales.revenue),
      );
      expect(asked).toEqual(followed);
    }),
    { seed: 1 },
  );
});

test('the customers of all trips come as one stream, in the order of time', () => {
  const random = new Random(randomKey('arrivals'));
  const customers = [5, 0, 30, 1, 12].map((count) => flightOf(count, random).customers);
  const { count, trips: of, places } = new Arrivals(5).merge(customers);
  const times = Array.from({ length: count }, (_, at) => customers[of[at]].times[places[at]]);
  expect(times).toEqual(customers.flatMap((each) => [...each.times]).sort((a, b) => b - a));
});
