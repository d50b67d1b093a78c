import { type NetworkFile, networkFile } from '../../experiments/networks.js';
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
