import { expect, test } from 'vitest';
import { expectClose } from '../../test/helpers/close.js';
import { small } from '../../test/helpers/markets.js';
import { calendarFactor, firstSimulatedDay } from './calendar.js';
import { parseMarket } from './market.js';
import { dayOfDeparture } from './special-dates.js';

const on = (calendar, ...dates: string[]) =>
  dates.map((date) => calendarFactor(calendar, dayOfDeparture(date)));

test('a yearly pattern runs in straight lines between its points, and round the new year', () => {
  const factors = on({ yearly: [1, 2, 4, 3] }, '2025-01-01', '2025-07-02', '2031-02-15', '1965-11-16');
  // A day is a 91st of the way between two points.
  expectClose(factors, [1, 4, 1.5, 2], 0, 0.03);
});

test('a trend grows by its factor each year, stands still before, and fades after', () => {
  const trend = { perYear: 1.2, from: '2022-01-01', until: '2026-01-01', fadeDays: 365.25 };
  expectClose(
    on({ trend }, '2000-01-01', '2024-01-01', '2026-01-01', '2027-01-01', '2100-01-01'),
    [1.2 ** -4, 1.2 ** -2, 1, 1.2 ** (1 - 1 / Math.E), 1.2],
    1e-3,
  );
});

test('events fall on their dates or on a day of every year, and multiply', () => {
  const events = [
    { name: 'fair', factor: 3, dates: ['2025-12-24', '2026-03-01'] },
    { name: 'eve', factor: 0.5, dates: ['12-24'] },
  ];
  expect(on({ events }, '2025-12-24', '2026-03-01', '2027-03-01', '2028-12-24')).toEqual([1.5, 3, 1, 0.5]);
  expect(firstSimulatedDay({ events })).toBe(dayOfDeparture('2025-01-06'));
  expect(firstSimulatedDay({ events: events.slice(1) })).toBe(0);
});

test.each([
  [{ events: [{ name: 'x', factor: 2, dates: ['02-30'] }] }, /a day of every year/],
  [{ trend: { perYear: 1.1, from: '2026-01-01', until: '2025-01-01', fadeDays: 9 } }, /must not lie before/],
  [{ trend: { perYear: 50, from: 1, until: 3000, fadeDays: 9 } }, /more than 100 times/],
])('a market refuses the calendar %j', (calendar, message) => {
  expect(() => parseMarket({ ...small, calendar })).toThrow(message);
});
