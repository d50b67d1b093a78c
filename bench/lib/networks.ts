import { sum } from '../../engine/support/sum.js';
import { resolveMarket } from '../../experiments/markets.js';
import { type NetworkFile, networkFile } from '../../experiments/networks.js';
import { average } from '../../experiments/statistics/intervals.js';
import { Random, randomKey } from '../../kernels/random.js';

/** `hub` several times over. Each copy's connections go on by the next copy's legs, so that all hang together. */
export function repeatedHub(copies: number): NetworkFile {
  const { legs, markets } = networkFile('hub');
  const each = [...Array.from({ length: copies }).keys()];
  return {
    name: `hub × ${copies}`,
    legs: each.flatMap((copy) => legs.map((leg) => ({ ...leg, name: `${leg.name} ${copy}` }))),
    markets: each.flatMap((copy) =>
      markets.map((market) => ({
        ...market,
        name: `${market.name} ${copy}`,
        legs: market.legs.map((leg, at) => `${leg} ${(copy + at) % copies}`),
      })),
    ),
  };
}

/** A hub with 50 spokes: 100 legs of 150 seats, their local markets, and 2,400 connections of uneven sizes. */
export function largeHub(): NetworkFile {
  const spokes = [...Array.from({ length: 50 }).keys()];
  const random = new Random(randomKey('large hub'));
  const legs = spokes.flatMap((spoke) => [`${spoke}-HUB`, `HUB-${spoke}`]);
  const pairs = spokes.flatMap((from) =>
    spokes.flatMap((to) => (from === to ? [] : [[`${from}-HUB`, `HUB-${to}`]])),
  );
  return {
    name: 'large hub',
    legs: legs.map((name) => ({ name, capacity: 150 })),
    markets: [
      ...legs.map((leg) => ({ market: 'domestic', legs: [leg], volume: 0.7 })),
      ...pairs
        .slice(0, 2400)
        .map((trip) => ({ market: 'continental', legs: trip, volume: 0.02 * Math.exp(random.normal()) })),
    ],
  };
}

/** A problem in Topaloglu's format, of his largest size: 600 periods, 8 spokes, and 1.6 requests to a seat. */
export function periodProblem(periods = 600, spokes = 8): string {
  const random = new Random(randomKey('period problem'));
  const nodes = [...Array.from({ length: spokes + 1 }).keys()];
  const trips = nodes.flatMap((from) =>
    nodes.flatMap((to) =>
      from === to ? [] : [{ name: `${from} ${to}`, fare: 20 + Math.round(80 * random.uniform()) }],
    ),
  );
  const seats = Math.round((periods * spokes) / trips.length / 1.6);
  const chances = (late: number): string =>
    trips
      .map(({ name }) => `[ ${name} 0 ]\t${(1 - late) / trips.length}\t[ ${name} 1 ]\t${late / trips.length}`)
      .join('\t');
  return [
    periods,
    2 * spokes,
    ...nodes.slice(1).flatMap((spoke) => [`${spoke} 0 ${seats}`, `0 ${spoke} ${seats}`]),
    2 * trips.length,
    ...trips.flatMap(({ name, fare }) => [`${name} 0 ${fare}`, `${name} 1 ${4 * fare}`]),
    ...Array.from({ length: periods }, (_, period) => `${period}\t${chances(period / periods / 2)}`),
  ].join('\n');
}

export const NETWORK_SHAPES = ['line', 'hub', 'random'] as const;

/** The legs of each trip of a network of that shape. */
function drawTrips(shape: (typeof NETWORK_SHAPES)[number], random: Random): number[][] {
  const upTo = (length: number): number[] => [...Array.from({ length }).keys()];
  const size = 2 + Math.floor(5 * random.uniform());
  if (shape === 'line')
    return upTo(size).flatMap((first) =>
      upTo(size - first).map((more) => upTo(more + 1).map((leg) => first + leg)),
    );
  if (shape === 'hub') {
    const spokes = upTo(Math.min(size, 4));
    const connections = spokes.flatMap((from) => spokes.map((to) => [2 * from, 2 * to + 1]));
    return [...upTo(2 * spokes.length).map((leg) => [leg]), ...connections];
  }
  return upTo(2 * size).map(() => upTo(size + 1).filter(() => random.uniform() < 0.45));
}

/** Trips of uneven sizes, some of which are missing, on legs of 10 to 100 seats that are asked for one to three times over. */
export function drawNetwork(shape: (typeof NETWORK_SHAPES)[number], seed: number): NetworkFile {
  const random = new Random(randomKey(shape, seed));
  const all = drawTrips(shape, random).filter((legs) => legs.length > 0);
  const longest = Math.max(...all.map(({ length }) => length));
  const kept = 0.3 + 0.7 * random.uniform();
  const trips = all
    .filter((legs) => random.uniform() < kept || legs === all.find(({ length }) => length === longest))
    .map((legs) => ({ legs, weight: Math.exp(random.normal()) }));
  const used = [...new Set(trips.flatMap(({ legs }) => legs))];
  const weights = used.map((leg) => sum(trips.map(({ legs, weight }) => (legs.includes(leg) ? weight : 0))));
  const [seats, pressure] = [10 * 10 ** random.uniform(), 1 + 2 * random.uniform()];
  const perWeight = seats / average(weights);
  const base = resolveMarket('domestic');
  return {
    name: `${shape} ${seed}`,
    legs: used.map((leg, at) => ({
      name: `L${leg}`,
      capacity: Math.ceil(perWeight * weights[at] * Math.exp(0.2 * random.normal())),
    })),
    markets: trips.map(({ legs, weight }, trip) => {
      const factor = legs.length ** 0.7 * Math.exp(0.3 * random.normal());
      const classes = base.classes.map(({ name, fare }) => ({ name, fare: factor * fare }));
      return {
        name: `T${trip}`,
        market: { ...base, classes, referenceFare: factor * base.referenceFare },
        legs: legs.map((leg) => `L${leg}`),
        volume: (pressure * perWeight * weight) / base.capacity,
      };
    }),
  };
}
