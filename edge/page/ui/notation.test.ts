import { expect, test } from 'vitest';
import { AMOUNTS_BY_NAME, DATE, DATES, NUMBER, VALUES } from './notation.js';

test.each([
  ['600,50', 600.5],
  ['600.50', 600.5],
  ['1.234,5', 1234.5],
  ['1,234.5', 1234.5],
  ['1 200', 1200],
  ['0,125', 0.125],
  ['many', 'many'],
])('the number %s', (text, value) => expect(NUMBER.read(text)).toBe(value));

test.each(['31.10.2026', '31/10/2026', '10/31/2026', '31.10.26', '2026-10-31', '31 Oct 2026'])(
  'the date %s',
  (text) => expect(DATE.read(text)).toBe('2026-10-31'),
);

test('what has two readings stays text, and both are named', () => {
  expect([NUMBER.read('1,250'), DATE.read('03/04/2026')]).toEqual(['1,250', '03/04/2026']);
  expect(NUMBER.remark('1,250')).toMatch('1250 or 1.25');
  expect(DATE.remark('03/04/2026')).toMatch('2026-04-03 or 2026-03-04');
});

test.each([
  ['0,5 1,25', [0.5, 1.25]],
  ['0,5; 1,25', [0.5, 1.25]],
  ['0,5, 1,25', [0.5, 1.25]],
  ['0.5, 1.25,', [0.5, 1.25]],
  ['100,200,300', [100, 200, 300]],
  ['true, false', [true, false]],
  ['exact,interpolated', ['exact', 'interpolated']],
])('the list %s', (text, values) => {
  expect(VALUES.read(text)).toEqual(values);
  expect(VALUES.read(VALUES.write(values))).toEqual(values);
});

test('ranges of dates, and fares by class', () => {
  expect(DATES.read('24.12.2026..26.12.2026, 3.4.2026')).toEqual(['2026-12-24..2026-12-26', '2026-04-03']);
  expect(AMOUNTS_BY_NAME.read('Y=270,50, B = 233')).toEqual({ Y: 270.5, B: 233 });
});
