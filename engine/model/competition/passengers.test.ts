import jStat from 'jstat';
import { expect, test } from 'vitest';
import { duopoly, FARES, linked, shuttleAirline } from '../../../test/helpers/competitions.js';
import { Passengers } from './passengers.js';

const STEADY = { all: 0, market: 0, segment: 0, dispersion: 0 };

/** Passengers of one segment, whose reference fare is the lowest. */
const leisure = (passengers: number, changes: object = {}) =>
  linked(
    duopoly({
      markets: [{ name: 'A-B', demand: [{ segment: 'leisure', passengers, referenceFare: 100 }] }],
      airlines: ['Red', 'Blue'].map((name) =>
        shuttleAirline(
          name,
          30,
          FARES.map((fare) => ({ ...fare, advancePurchase: 0 })),
        ),
      ),
      ...changes,
    }),
  );

function expectShare(count: number, of: number, share: number) {
  expect(Math.abs(count / of - share)).toBeLessThan(4 * Math.sqrt((share * (1 - share)) / of));
}

test('the number of passengers has the mean and the variance of the model', () => {
  const passengers = new Passengers(leisure(20), 2, ['test']);
  const counts = Array.from(
    { length: 5000 },
    (_, departure) => (passengers.draw(departure), passengers.count),
  );
  const mean = counts.reduce((sum, count) => sum + count) / counts.length;
  const variance = counts.reduce((sum, count) => sum + (count - mean) ** 2, 0) / counts.length;
  const expected = 40 ** 2 * (0.1 ** 2 + 0.15 ** 2 + 0.2 ** 2) + 2 * 40;
  expect(Math.abs(mean - 40)).toBeLessThan(4 * Math.sqrt(expected / counts.length));
  expect(Math.abs(variance / expected - 1)).toBeLessThan(4 * Math.sqrt(2 / counts.length));
});

test('they come in order along their curve, half would pay emult, and they weigh a restriction against its saving', () => {
  const passengers = new Passengers(leisure(40_000, { variation: STEADY }), 1, ['test']);
  passengers.draw(0);
  const { count } = passengers;
  const times = [...passengers.times.subarray(0, count)];
  expect(count).toBe(40_000);
  expect(times).toEqual(times.toSorted((a, b) => b - a));
  expect(new Set(passengers.order.subarray(0, count)).size).toBe(count);
  expectShare(times.filter((time) => time > 14).length, count, 0.6);
  expectShare(times.filter((time) => time > 22).length, count, 0.3);
  expectShare(times.filter((time) => time <= 7).length, count, 0.1);
  expectShare(passengers.willingness.subarray(0, count).filter((most) => most > 160).length, count, 0.5);

  // The stay costs 100 · (1 + 0.3 Z), and saves 120.
  const fussy = leisure(40_000, {
    variation: STEADY,
    segments: [{ name: 'leisure', curve: [0, 0, 1], emult: 100, restrictions: { stay: 1, refund: 0 } }],
  });
  const others = new Passengers(fussy, 1, ['test']);
  others.draw(0);
  const able = [...Array(count).keys()].filter((one) => others.willingness[one] >= 300);
  const dearest = able.filter(
    (one) => others.choose(one, 2, [Int32Array.of(2), Int32Array.of(2)])!.rank === 0,
  );
  expectShare(dearest.length, able.length, 1 - (jStat as any).normal.cdf(120, 100, 30));
});

test('equal offers share the passengers equally, also those whose first choice has closed', () => {
  const airlines = ['a', 'b', 'c', 'd'].map((name) => shuttleAirline(name, 30, [{ class: 'Q', fare: 100 }]));
  const passengers = new Passengers(leisure(20_000, { variation: STEADY, airlines }), 1, ['test']);
  passengers.draw(0);
  const offers = [1, 0, 1, 1].map((offer) => Int32Array.of(offer));
  const chosen = Array.from({ length: 20_000 }, (_, one) => passengers.choose(one, 0, offers)!.airline);
  expect(chosen).not.toContain(1);
  for (const airline of [0, 2, 3]) expectShare(chosen.filter((one) => one === airline).length, 20_000, 1 / 3);
});

test('under any offers, a passenger buys a fare that is on sale and that they would pay, whenever there is one', () => {
  const dearer = FARES.map((fare) => ({ ...fare, fare: fare.fare + 15 }));
  const competition = linked(
    duopoly({ airlines: [shuttleAirline('Red'), shuttleAirline('Blue', 30, dearer)] }),
  );
  const passengers = new Passengers(competition, 10, ['test']);
  passengers.draw(0);
  for (let both = 0; both < 16; both++) {
    const offers = [Int32Array.of(both >> 2), Int32Array.of(both & 3)];
    const wrong = [...passengers.order.subarray(0, passengers.count)].filter((one, at) => {
      const time = passengers.times[at];
      const able = competition.markets[0].products.filter(
        ({ airline, rank, fare }) =>
          rank < offers[airline][0] && fare <= passengers.willingness[one] && (rank < 2 || time > 7),
      );
      const bought = passengers.choose(one, time > 14 ? 0 : time > 7 ? 1 : 2, offers);
      const isUndercut = bought && able.some(({ rank, fare }) => rank === bought.rank && fare < bought.fare);
      return bought ? !able.includes(bought) || isUndercut : able.length > 0;
    });
    expect(wrong).toEqual([]);
  }
});
