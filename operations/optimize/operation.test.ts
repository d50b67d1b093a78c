import { expect, test } from 'vitest';
import { simulateHistory } from '../../engine/analysis/simulate.js';
import type { Market } from '../../engine/model/market-fields.js';
import { parseEstimator } from '../../engine/parts/table.js';
import { expectClose } from '../../test/helpers/close.js';
import { backend } from '../../test/helpers/estimators.js';
import { caseFile } from '../../test/helpers/imports.js';
import { small, smallWithoutVolumes } from '../../test/helpers/markets.js';
import { loadMarket } from '../library/call.js';
import { optimize } from '../library/optimize.js';
import { optimizeOperation } from './operation.js';
import { planSections } from './sections.js';
import { createContext } from '../support/context.js';

const marketOf = (name: string): Market => JSON.parse(caseFile(name, 'market.json').toString());
/** The seats that the last slice keeps from a class of this fare. */
const protection = ({ bidPrices }: { bidPrices: number[][] }, fare: number) =>
  bidPrices.at(-1)!.filter((price) => price > fare).length;

async function noticesOf(market: Market, options = {}) {
  const notices: string[] = [];
  await optimize(market, { ...options, onNotice: (notice) => notices.push(notice) });
  return notices.join('\n');
}

test.each([
  [undefined, 'average', 47, 9],
  ['2026-03-06', 'Friday', 80, 15],
  ['7 March 2026', 'Saturday', 0.4, 5],
  [5, 'Friday', 80, 15],
])('the date %s has the bid prices of its weekday', async (date, weekday, price, seats) => {
  const plan = await optimize(marketOf('bid-prices-by-weekday'), { date });
  expect(plan.weekday).toBe(weekday);
  expectClose([plan.bidPrices[0][29]], [price], 0.01, 0.05);
  expect(protection(plan, 80)).toBe(seats);
});

test('lumpy demand is protected less, and the promise is what the simulator earns', async () => {
  const lumpy = marketOf('bid-prices-ignore-dispersion');
  const plan = await optimize(lumpy);
  expect(protection(plan, 240)).toBe(8);
  expectClose([plan.expectedRevenue], [9851], 1e-3);
  expect(protection(await optimize({ ...lumpy, dispersion: 1 }), 240)).toBe(16);
  const settings = {
    estimator: parseEstimator('frozen'),
    departures: 1500,
    seed: 1,
    availability: 'exact',
  } as const;
  expectClose(
    [plan.expectedRevenue],
    [(await simulateHistory(lumpy, settings, backend)).outcome.revenue],
    0.02,
  );
});

test('without volumes every class keeps its own fare, also in a cell without demand', async () => {
  const market = marketOf('transformed-fare-of-empty-cell');
  const atFloor = { ...market, demand: { ...market.demand, volume: [1e-6, 1e-6] } };
  for (const each of [market, atFloor])
    expect((await optimize(each)).transformedFares).toEqual([
      [200, 150, 100],
      [200, 150, 100],
    ]);
});

test('a market with cancellations has bid prices beyond its seats, which rise with the bookings', async () => {
  const { bidPrices, overbookingBidPrices } = await optimize('cancelling');
  expect(overbookingBidPrices).toHaveLength(bidPrices.length);
  const prices = [...bidPrices.at(-1)!.toReversed(), ...overbookingBidPrices!.at(-1)!];
  expect(prices.filter((price, at) => price < prices[at - 1] - 1e-6)).toEqual([]);
  expect(Object.keys(await optimize(small))).toEqual(['expectedRevenue', 'bidPrices', 'transformedFares']);
});

test('it says when a date changes nothing or is special, and when a fitted market is taken as certain', async () => {
  expect(await noticesOf(small)).toBe('');
  expect(await noticesOf(small, { date: 3 })).toMatch(/no weekday factors/);
  expect(await noticesOf({ ...small, specialDates: ['2026-12-24'] }, { date: '24.12.2026' })).toMatch(
    /special/,
  );
  expect(await noticesOf({ ...small, systematicSd: small.priorSd })).toMatch(/as certain/);
});

test.each([
  [{ date: '2026-02-30' }, 'date', /not a date/],
  [{ date: '03/04/2026' }, 'date', /2026-04-03 or 2026-03-04/],
  [{ bare: 'yes' }, 'bare', /true or false/],
  [{ simulate: 10 }, 'simulate', /is for a network/],
])('it refuses %j', async (options, option, message) => {
  await expect(optimize(small, options as object)).rejects.toMatchObject({
    issues: [{ option, message: expect.stringMatching(message) }],
  });
});

test('it takes one of a market and a network, and keeps to a budget', async () => {
  const run = (inputs: object, budget?: { seconds: number; bytes: number }) =>
    optimizeOperation.run(
      { market: undefined, network: undefined, ...inputs },
      { bare: false },
      createContext({ backend, budget }),
    );
  await expect(run({})).rejects.toThrow(/`market`: is missing/);
  await expect(run({ market: small, network: { name: 'hub' } })).rejects.toThrow(/give one of them/);
  await expect(
    run({ market: { ...loadMarket('domestic'), capacity: 5000 } }, { seconds: 30, bytes: 1e6 }),
  ).rejects.toThrow(/this server allows/);
  await expect(optimize({ ...small, recorded: { departures: 1, bookings: 1, open: [[1]] } })).rejects.toThrow(
    /recorded.open: must hold 3 rows/,
  );
});

test('it can be handed to map', async () => {
  expect(await Promise.all([small, small].map(optimize))).toEqual([
    await optimize(small),
    await optimize(small),
  ]);
});

test('a market without volumes says that it knows no other fares, and warns where they were changed', async () => {
  const classes = smallWithoutVolumes.classes.map(({ name, fare }) => ({ name, fare: 5 * fare }));
  const dearer = { ...smallWithoutVolumes, classes, priorSd: undefined };
  const [first] = planSections(await optimize(dearer), dearer);
  expect(first.text).toMatch(/only at the fares that it was fitted at/);
  expect(await noticesOf(dearer)).toMatch(/^Warning: the fares seem to have been changed/);
  expect(await noticesOf(smallWithoutVolumes)).toBe('');
  expect(await optimize(small)).not.toHaveProperty('caveat');
});
