import { expect, test } from 'vitest';
import { bookingAxis } from './booking-axis.js';

const departureWith = (usual: [number, number | null][]) => ({
  daysLeft: 5,
  curve: usual.map(([daysBefore, median]) => ({ daysBefore, usual: median === null ? null : { median } })),
});

test.each([
  ['late', [0, 2, 5, 10, 60, 100], [30, 0]],
  ['early, with cancellations at the end', [0, 5, 60, 100, 98, 90], [180, 30]],
])('the days with nine tenths of the bookings get most of the width: %s', (_, medians, [from, to]) => {
  const edges = [750, 180, 90, 30, 7, 0];
  const { place, ticks } = bookingAxis([departureWith(edges.map((days, at) => [days, medians[at]]))]);
  expect(place(to) - place(from)).toBeGreaterThan(0.6);
  expect([place(750), place(0)]).toEqual([0, 1]);
  for (let days = 750; days > 0; days--) expect(place(days - 1)).toBeGreaterThan(place(days));
  expect(ticks.length).toBeGreaterThanOrEqual(3);
});

test('without a usual curve, the late days still get more room than the early ones', () => {
  const { place } = bookingAxis([departureWith([100, 25, 0].map((days) => [days, null]))]);
  expect(place(25)).toBe(0.5);
});
