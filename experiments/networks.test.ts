import { expect, test } from 'vitest';
import { expectedCustomers } from '../engine/model/customers.js';
import { resolveMarket } from './markets.js';
import { BUILT_IN_NETWORKS, networkFile, parseNetwork, resolveNetwork } from './networks.js';
import { parseStudy } from './study.js';

const legs = [
  { name: 'A', capacity: 30 },
  { name: 'B', capacity: 20 },
];
const trip = (...taken: unknown[]) => ({ market: 'domestic', legs: taken });

test.each(BUILT_IN_NETWORKS)('the built-in network %s is valid', (name) => {
  expect(parseNetwork(networkFile(name.toUpperCase()))).toEqual(networkFile(name));
});

test('a market takes its volume, the seats of its smallest leg, and a name of its own', () => {
  const markets = [
    trip('a'),
    { ...trip('A', 'B'), volume: 0.5 },
    trip('A', 'B'),
    { market: 'continental', legs: ['B'] },
  ];
  const network = resolveNetwork(parseNetwork({ legs, markets }));
  expect(network.markets.map(({ market, legs: places }) => [market.name, market.capacity, places])).toEqual([
    ['a', 30, [0]],
    ['A+B', 20, [0, 1]],
    ['A+B 3', 20, [0, 1]],
    ['continental', 20, [1]],
  ]);
  expect(expectedCustomers(network.markets[1].market)).toBeCloseTo(
    expectedCustomers(resolveMarket('domestic')) / 2,
    6,
  );
});

test('a flight number may name a leg', () => {
  expect(parseNetwork({ legs: [{ name: 400, capacity: 9 }], markets: [trip(400)] }).markets[0].legs).toEqual([
    '400',
  ]);
});

test.each([
  [
    { markets: [trip('A'), trip('A', 'BB')] },
    'n.json: markets[1].legs[1]: unknown leg "BB"; did you mean "B"?',
  ],
  [{ markets: [trip('A', 'B', 'a')] }, 'markets[0].legs[2]: the leg "a" stands twice in this trip'],
  [{ markets: [trip()] }, 'markets[0].legs: must not be empty'],
  [{ legs: [...legs, legs[0]] }, 'legs[2].name: "A" stands twice'],
  [{ legs: [{ name: 'A', capacity: 0 }] }, 'legs[0].capacity: must be at least 1'],
  [{ markets: [0, 1].map(() => ({ ...trip('A'), name: 'x' })) }, 'markets[1].name: "x" stands twice'],
  [{ markets: [{ market: 'domestc', legs: ['A'] }] }, 'markets[0].market: unknown market "domestc"'],
  [{ markets: [{ ...trip('A'), volume: 1000 }] }, 'markets[0].volume: at this volume'],
  [
    { legs: Array.from({ length: 60 }, (_, at) => ({ name: at ? `L${at}` : 'A', capacity: 5000 })) },
    'bid prices; the limit is',
  ],
])('a wrong network is refused with its place: %#', (change, message) => {
  expect(() => parseNetwork({ legs, markets: [trip('A')], ...change }, 'n.json')).toThrow(message);
});

const on = (estimator: object) => ({ networks: ['connection'], estimators: [{ type: 'ukf', ...estimator }] });

test.each([
  [{ estimators: ['ukf'] }, 'markets: is missing or empty'],
  [{ ...on({}), markets: ['domestic'] }, 'networks: stand in place of markets'],
  [{ ...on({}), networks: ['hubb'] }, 'did you mean "hub"'],
  [{ ...on({}), networks: ['hub', 'HUB'] }, 'networks[1]: "hub" stands twice'],
  [
    { ...on({}), networks: [{ legs, markets: [trip('C')] }] },
    'networks[0].markets[0].legs[0]: unknown leg "C"',
  ],
  [on({ control: 'emsr-b' }), 'estimators[0].control: emsr-b is for a single flight'],
  [on({ pool: 3 }), 'estimators[0].pool: is for a single flight'],
  [on({ type: 'se', cluster: 'alike' }), 'estimators[0].cluster: needs variances'],
  [on({ cluster: 'alike', policy: 'thompson' }), 'estimators[0].policy: needs the whole covariance'],
  [
    { markets: ['domestic'], estimators: [{ type: 'ukf', control: 'lp' }] },
    'estimators[0].control: lp is for a network',
  ],
  [
    { markets: ['domestic'], estimators: [{ type: 'ukf', cluster: 'all' }] },
    'estimators[0].cluster: is for a network',
  ],
  [
    { markets: ['domestic'], estimators: ['ukf'], jump: { factor: 2, slices: [20, 23] } },
    'jump.slices: lie past the 22 slices',
  ],
])('a wrong study is refused with its place: %#', (study, message) => {
  expect(() => parseStudy(study)).toThrow(message);
});
