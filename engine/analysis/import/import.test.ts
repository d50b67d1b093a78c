import { expect, test } from 'vitest';
import { bytesOf, csvOf, drawHistory } from '../../../test/helpers/histories.js';
import { small } from '../../../test/helpers/markets.js';
import { writeBookings } from '../../files/history/write.js';
import { chooseBands, chooseEdges } from './cuts.js';
import { importBookings } from './import.js';

const COLUMNS = { departure: 'day', lead: 'lead', price: 'price', edges: [30, 7, 0], bands: [100, 50] };
const run = (rows: unknown[][], options = {}, delimiter = ',') =>
  importBookings(bytesOf(csvOf([['Day', 'Lead', 'Price'], ...rows], delimiter)), { ...COLUMNS, ...options });
const counts = ({ departures }: Awaited<ReturnType<typeof run>>) =>
  departures.map(({ label, bookings }) => [label, ...bookings]);

test('a slice holds its closing edge and a band its own figure, and every other row is accounted for', async () => {
  const imported = await run([
    [2, 7, 100],
    [2, 29, 140],
    [2, 6, 99.5],
    [1, 0, 50],
    [1, 30, 60],
    [1, -1, 60],
    [1, 3, 49],
    [1, 3, 'n/a'],
    [1, '', 60],
    ['Total', 3, 500],
  ]);
  expect(counts(imported)).toEqual([
    ['1', 0, 0, 0, 1],
    ['2', 2, 0, 0, 1],
  ]);
  expect(imported.classes).toEqual([
    { name: 'from 100', fare: 120 },
    { name: 'from 50', fare: 74.75 },
  ]);
  expect(imported.rowsUsed).toBe(4);
  expect(imported.leftOut.map(({ firstRow, rows }) => firstRow * rows).sort((a, b) => a - b)).toEqual([
    6, 7, 8, 9, 10, 11,
  ]);
});

test('a list of bookings gives back the history that it was written from', async () => {
  const departures = drawHistory(small, { length: 20 });
  const list = [...writeBookings({ departures, notices: [] }, small, 1)].join('');
  const imported = await importBookings(bytesOf(list), {
    departure: 'flown',
    booked: 'sold',
    price: 'paid',
    class: 'class',
    edges: small.sliceEdges,
  });
  expect(imported.classes).toEqual(small.classes);
  expect(imported.departures.map(({ bookings }) => bookings)).toEqual(
    departures.map(({ bookings }) => bookings),
  );
});

test.each([
  [['€ 1.234,50', '99,5 EUR'], 667],
  [['$1,234.50', '99.5'], 667],
  [['1\u00a0234,5', '1.234'], 1234.25],
])('the column as a whole shows how %s is spelled', async (prices, mean) => {
  const { classes } = await run(
    prices.map((price) => [1, 1, price]),
    { bands: [0] },
    ';',
  );
  expect(classes[0].fare).toBe(mean);
});

test('asks for the decimal mark where nothing shows it', async () => {
  await expect(run([[1, 1, '1.234']], {}, ';')).rejects.toThrow(/row 2.*`decimal: point`/);
  expect((await run([[1, 1, '1.234']], { decimal: 'comma' }, ';')).classes[0].fare).toBe(1234);
});

test('one column of dates settles the order of the other', async () => {
  const imported = await run([['03/04/2026', '02/28/2026', 60]], { lead: undefined, booked: 'lead' });
  expect(counts(imported)).toEqual([['2026-03-04', 0, 0, 0, 1]]);
});

test('points out days without bookings and departures still on sale, and mends both when asked', async () => {
  const rows = [
    ['2026-03-01', 0, 60],
    ['2026-03-03', 0, 60],
    ['2026-03-20', 20, 60],
  ];
  expect((await run(rows)).notices).toEqual([
    expect.stringMatching(/17 days.*--every-day/),
    expect.stringMatching(/--until 2026-03-03/),
  ]);
  const mended = await run(rows, { everyDay: true, until: '2026-03-03' });
  expect(counts(mended).map((row) => row.at(-1))).toEqual([1, 0, 1]);
  expect(mended.notices).toEqual([]);
});

test('chooses usual edges and round bands that leave nothing out', () => {
  expect(chooseEdges(Float64Array.from({ length: 91 }, (_, lead) => lead))).toEqual([
    120, 90, 60, 45, 30, 14, 0,
  ]);
  expect(chooseEdges(Float64Array.of(0, 0))).toEqual([1, 0]);
  expect(chooseBands(Float64Array.from({ length: 500 }, (_, price) => price + 13))).toEqual([
    410, 310, 210, 110, 0,
  ]);
  expect(chooseBands(Float64Array.of(79, 79, 79))).toEqual([0]);
});
