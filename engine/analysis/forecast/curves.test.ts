import { expect, test } from 'vitest';
import { small } from '../../../test/helpers/markets.js';
import { UsualCurves } from './curves.js';

test('the usual band of a busy date stops at the seats, unless those were only assumed', () => {
  const market = {
    ...small,
    classes: small.classes.slice(0, 3),
    sliceEdges: [60, 30, 7, 0],
    capacity: 18,
    weekdayFactors: [2, 1, 1, 1, 1, 0.5, 0.5],
  };
  // Twelve full Tuesdays, with two bookings in each of the nine cells.
  const flown = Array.from({ length: 12 }, (_, week) => ({
    day: 7 * week + 1,
    bookings: new Float64Array(9).fill(2),
    open: new Float64Array(9).fill(1),
  }));
  const onMonday = (own, slice) => new UsualCurves(flown, own).bandAt(91, { slice, demandLeft: 1 }).high;
  expect([1, 3].map((slice) => onMonday(market, slice))).toEqual([12, 18]);
  expect(onMonday({ ...market, assumedCapacity: 18 }, 3)).toBe(36);
});
