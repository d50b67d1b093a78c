import { expect, test } from 'vitest';
import { positionAt } from './position.js';

const EDGES = [120, 30, 10, 0];

test('at an even pace, the bookings to come go with the days', () => {
  for (const daysLeft of [119, 75, 31, 20, 1]) {
    const { timeLeft, demandLeft } = positionAt(daysLeft, EDGES, () => [90, 20, 10]);
    expect(demandLeft).toBeCloseTo(timeLeft, 12);
  }
});

test('at an edge, or before sales open, the whole slice is still to come', () => {
  expect(positionAt(30, EDGES, () => [1, 2, 3])).toEqual({
    daysLeft: 30,
    slice: 1,
    timeLeft: 1,
    demandLeft: 1,
  });
  expect(positionAt(200, EDGES, () => [1, 2, 3])).toMatchObject({ slice: 0, timeLeft: 1, demandLeft: 1 });
});

test('it follows a pace that falls off exponentially with half the error of a straight line', () => {
  const later = (days: number) => 1 - Math.exp(-days / 40);
  const totals = EDGES.slice(1).map((closing, slice) => later(EDGES[slice]) - later(closing));
  const truth = (later(75) - later(30)) / totals[0];
  const { demandLeft, timeLeft } = positionAt(75, EDGES, () => totals);
  expect(Math.abs(demandLeft - truth)).toBeLessThan(Math.abs(timeLeft - truth) / 2);
});

test.each([[[0, 5, 0]], [[5, 0, 5]], [[1e-6, 1e3, 1e-6]], [[1e3, 1e-6, 1e3]]])(
  'the share never falls as the days left grow, with totals %j',
  (totals) => {
    for (const [slice, closing] of EDGES.slice(1).entries()) {
      const shares = Array.from(
        { length: EDGES[slice] - closing },
        (_, day) => positionAt(closing + day + 1, EDGES, () => totals).demandLeft,
      );
      expect([0, ...shares]).toEqual([0, ...shares].toSorted((a, b) => a - b));
      expect(shares.at(-1)).toBe(1);
    }
  },
);
