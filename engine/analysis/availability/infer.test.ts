import { expect, test } from 'vitest';
import { OWN_CONTROLS } from '../../../bench/lib/airline/own-controls.js';
import { type Ledger, type Limits, openLedgers } from '../../../bench/lib/airline/selling.js';
import { CLASSES, createRoute, dayOf } from '../../../bench/lib/airline/world.js';
import { Random, randomKey } from '../../../kernels/random.js';
import { inferAvailability } from './infer.js';
import type { DepartureSales, MarketSales } from './sales.js';

const EDGES = [180, 60, 30, 14, 7, 0];
const route = createRoute(11, 1.1, dayOf('2025-03-01'), dayOf('2025-09-01'));

const marketOf = (departures: DepartureSales[]): MarketSales => ({
  classes: CLASSES.map((name) => ({ name })),
  banded: false,
  nights: false,
  dated: true,
  sliceEdges: EDGES,
  departures,
});

function soldUnder(limits: Limits) {
  const ledgers = openLedgers(route).map((ledger) => ledger.sell(limits, Infinity));
  const departures = ledgers.map(({ flight, bookings }) => ({
    day: flight.day,
    capacity: flight.seats,
    sales: bookings.map(({ lead, fareClass, size, cancelLead }) => ({
      lead: Math.floor(lead),
      classIndex: fareClass,
      seats: size,
      price: NaN,
      cancelledLead: cancelLead < 0 ? undefined : Math.floor(cancelLead),
    })),
  }));
  return { ledgers, ...inferAvailability(marketOf(departures)) };
}

/** The share of a slice for which a class really had room, looking four times a day. */
function trueShare(ledger: Ledger, limits: Limits, slice: number, fareClass: number): number {
  const looks = Array.from(
    { length: 4 * (EDGES[slice] - EDGES[slice + 1]) },
    (_, at) => EDGES[slice] - (at + 0.5) / 4,
  );
  const open = looks.filter(
    (lead) => ledger.onHand(lead) + 1 <= limits(ledger.flight, Math.floor(lead))[fareClass],
  );
  return open.length / looks.length;
}

test('fixed limits and advance purchase are named as the airline set them', () => {
  expect(soldUnder(OWN_CONTROLS.limits()).findings.slice(0, 2)).toEqual([
    'Q closes at 50% full',
    'M closes at 80% full',
  ]);
  const late: Limits = (_, lead) => [999, 999, 999, lead >= 21 ? 999 : 0];
  expect(soldUnder(late).findings[0]).toBe('Q closes 21 days before');
});

test.each(['limits', 'bid-prices'] as const)(
  'under %s it is far nearer the truth than any fixed share',
  (kind) => {
    const limits = OWN_CONTROLS[kind](route);
    const { ledgers, open } = soldUnder(limits);
    let [inferred, fixed] = [0, 0];
    for (const slice of [1, 2, 3]) {
      for (const fareClass of [2, 3]) {
        const truth = ledgers.map((ledger) => trueShare(ledger, limits, slice, fareClass));
        const median = truth.toSorted((a, b) => a - b)[truth.length >> 1];
        for (const [departure, share] of truth.entries()) {
          inferred += Math.abs(open[departure][4 * slice + fareClass] - share);
          fixed += Math.abs(median - share);
        }
      }
    }
    expect(inferred).toBeLessThan(fixed / 3);
  },
);

test('a price by season is read date by date, and a class that never sold opens with the next cheaper one', () => {
  const isSummer = (day: number) => day >= dayOf('2025-07-01');
  const { open } = soldUnder(({ day }) => [999, 999, 999, isSummer(day) ? 0 : 999]);
  const right = route.flights.filter(({ day }, at) => Math.round(open[at][4 + 3]) === Number(!isSummer(day)));
  expect(right.length).toBeGreaterThan(0.97 * route.flights.length);
  expect(open.every((shares) => shares[4 + 1] === shares[4 + 2])).toBe(true);
});

test.each([
  [2, 1],
  [60, 1],
  [60, 3],
  [200, 1],
])('%i departures of classes drawn at random, in parties of %i rows, show no closure', (count, party) => {
  const random = new Random(randomKey('no closures', count));
  const departures = Array.from({ length: count }, (_, day) => ({
    day,
    sales: Array.from({ length: 5 + Math.floor(20 * random.uniform()) }, () => ({
      lead: Math.min(179, Math.floor(25 * random.exponential())),
      classIndex: Math.floor(4 * random.uniform()),
      seats: 1,
      price: NaN,
    }))
      .sort((a, b) => b.lead - a.lead)
      .flatMap((sale) => Array(party).fill(sale)),
  }));
  const { open, findings } = inferAvailability(marketOf(departures));
  expect(findings).toEqual([]);
  expect(open.every((shares) => shares.every((share) => share === 1))).toBe(true);
});
