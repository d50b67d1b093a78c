import type { Market } from '../../engine/model/market-fields.js';
import type { PeriodProblem } from '../../engine/model/period-problem.js';
import type { NetworkInput } from '../../experiments/networks.js';
import { Random, randomKey } from '../../kernels/random.js';
import { small } from './markets.js';

/** Two legs with a market each, and a third market over both at 1.6 times the fares. */
export function twoLegs(seats: readonly [number, number], market: Market = small, volume = 1): NetworkInput {
  const classes = market.classes.map((fareClass) => ({ ...fareClass, fare: 1.6 * fareClass.fare }));
  const through = { ...market, name: 'through', classes, referenceFare: 1.6 * market.referenceFare };
  return {
    name: 'two legs',
    legs: seats.map((capacity, leg) => ({ name: 'AB'[leg], capacity })),
    markets: [
      { name: 'first', market, legs: ['A'], volume },
      { name: 'second', market, legs: ['B'], volume: 0.7 * volume },
      { market: through, legs: ['A', 'B'], volume },
    ],
  };
}

/** A problem in periods on two legs of a few seats, with a cheap and a dear product on each trip. The dear ones come late. */
export function smallPeriods(seed: number, periods = 30): PeriodProblem {
  const random = new Random(randomKey(seed));
  const products = [[0], [1], [0, 1]].flatMap((legs) => {
    const [fare, weight] = [legs.length * (20 + 60 * random.uniform()), (0.3 + 0.7 * random.uniform()) / 3];
    const chances = (share: (late: number) => number) =>
      Float64Array.from({ length: periods }, (_, period) => weight * share(period / periods / 2));
    return [
      { legs, fare, chances: chances((late) => 1 - late) },
      { legs, fare: 4 * fare, chances: chances((late) => late) },
    ];
  });
  return {
    periods,
    legs: ['1-0', '0-2'].map((name) => ({ name, capacity: 3 + Math.floor(6 * random.uniform()) })),
    products,
  };
}

/** In one short period: a trip's legs, and the chance of a sale and the revenue under each of its offers. */
export type PeriodOffers = {
  legs: readonly number[];
  offers: readonly (readonly [chance: number, revenue: number])[];
}[];

/** The exact dynamic program over the seats of both legs. `periods` are in selling order. */
export function exactValue([first, second]: readonly number[], periods: readonly PeriodOffers[]): number {
  let value = Array.from({ length: first + 1 }, () => Array.from({ length: second + 1 }, () => 0));
  for (const trips of periods.toReversed()) {
    const later = value;
    value = later.map((row, a) =>
      row.map((kept, b) =>
        trips.reduce((sum, { legs, offers }) => {
          const sold = later[a - Number(legs.includes(0))]?.[b - Number(legs.includes(1))];
          return sold === undefined
            ? sum
            : sum + Math.max(0, ...offers.map(([chance, revenue]) => revenue - chance * (kept - sold)));
        }, kept),
      ),
    );
  }
  return value[first][second];
}

/** The market `small` on the leg A of these. */
export const alone = (legs = ['A']) => ({
  name: small.name,
  legs: legs.map((name) => ({ name, capacity: small.capacity })),
  markets: [{ market: small, legs: ['A'] }],
});
