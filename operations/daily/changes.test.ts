import { expect, test } from 'vitest';
import { changesSince } from './changes.js';

const classes = [
  { name: 'Y', fare: 300 },
  { name: 'M', fare: 200 },
  { name: 'Q', fare: 120 },
];

/** A usual pickup of two a day, up to 40 on hand today. */
const curve = [20, 10, 0].map((daysBefore) => ({
  daysBefore,
  onHand: null,
  usual: { low: 0, median: 60 - 2 * daysBefore, high: 100 },
}));

const calm = {
  departure: '2026-03-12',
  onHand: 38,
  final: { mean: 60 },
  lowestOpenClass: 'Q',
  attention: 0.2,
};

function changes(now, then = {}, since = '2026-03-01') {
  const departures = [{ ...calm, capacity: 100, daysLeft: 10, onHand: 40, reason: null, curve, ...now }];
  return changesSince(
    { asOf: since, markets: [{ market: 'NORTH', classes, departures: then ? [{ ...calm, ...then }] : [] }] },
    { asOf: '2026-03-02', markets: [{ market: 'north', classes, departures }] },
  ).map(({ kind, before, after, revenueAtStake, description }) => [
    kind,
    before,
    after,
    revenueAtStake,
    description,
  ]);
}

test('the usual pickup is no change, over a day or a week', () => {
  expect(changes({})).toEqual([]);
  expect(changes({}, { onHand: 26 }, '2026-02-23')).toEqual([]);
});

test('classes that close or open put their step in fare at stake, on the 20 bookings to come', () => {
  expect(changes({ lowestOpenClass: 'Y' })).toEqual([['close', 'Q', 'Y', 20 * 180, 'Close "M", "Q"']]);
  expect(changes({}, { lowestOpenClass: 'M' })).toEqual([['open', 'M', 'Q', 20 * 80, 'Open "Q"']]);
  expect(changes({ lowestOpenClass: null }, { lowestOpenClass: 'Y' })).toEqual([
    ['close', 'Y', null, 20 * 300, 'Close "Y"'],
  ]);
  expect(changes({}, { lowestOpenClass: 'gone' })).toEqual([]);
});

test('only a departure that newly needs a look is listed', () => {
  const flagged = { attention: 1.5, reason: 'likely to be oversold', final: { mean: 104 } };
  expect(changes(flagged, { attention: 1.1, final: { mean: 104 } })).toEqual([]);
  expect(changes(flagged, { final: { mean: 104 } })).toEqual([
    ['attention', 0.2, 1.5, 4 * 120, 'Needs a look: likely to be oversold'],
  ]);
  expect(changes(flagged, null)[0].slice(0, 2)).toEqual(['attention', null]);
});

test('a group is one change, and so is a forecast that moves by itself', () => {
  expect(changes({ onHand: 52, final: { mean: 72 } }).map((row) => row.slice(0, 4))).toEqual([
    ['bookings', 38, 52, 12 * 120],
  ]);
  expect(changes({ final: { mean: 51 } }).map((row) => row.slice(0, 4))).toEqual([
    ['forecast', 60, 51, 9 * 120],
  ]);
  expect(changes({ onHand: 44, final: { mean: 64 } })).toEqual([]);
});

test('the most revenue at stake comes first', () => {
  const found = changes({ onHand: 70, final: { mean: 72 }, lowestOpenClass: 'M' });
  expect(found.map(([kind, , , stake]) => [kind, stake])).toEqual([
    ['bookings', 30 * 200],
    ['close', 2 * 80],
  ]);
});
