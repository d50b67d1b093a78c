import { expect, test } from 'vitest';
import { csvOf, drawHistory } from '../../../test/helpers/histories.js';
import { imported, type ImportOptions, PLAIN } from '../../../test/helpers/imports.js';
import { small } from '../../../test/helpers/markets.js';
import { writeBookings } from '../../files/history/write-bookings.js';
import { chooseBands, chooseEdges } from './cuts.js';

const COLUMNS = { departure: 'day', lead: 'lead', price: 'price', edges: [30, 7, 0], bands: [100, 50] };
const run = (rows: unknown[][], options: ImportOptions = {}, delimiter = ',') =>
  imported(csvOf([['Day', 'Lead', 'Price'], ...rows], delimiter), { ...COLUMNS, ...options });

test('a slice holds its closing edge and a band its own figure, and every other row is accounted for', async () => {
  const { column, classes, rowsUsed, leftOut } = await run([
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
  expect(column('bookings')).toEqual([0, 0, 0, 1, 2, 0, 0, 1]);
  expect(classes).toEqual([
    { name: 'from 100', fare: 120 },
    { name: 'from 50', fare: 74.75 },
  ]);
  expect(rowsUsed).toBe(4);
  expect(leftOut.map(({ firstRow, rows }) => firstRow * rows).sort((a, b) => a - b)).toEqual([
    6, 7, 8, 9, 10, 11,
  ]);
});

test('a list of bookings gives back the history that it was written from, without a word', async () => {
  const departures = drawHistory(small, { length: 60 });
  const list = [...writeBookings({ departures, notices: [] }, small, 1)].join('');
  const { classes, column, notices, header } = await imported(list, {
    ...PLAIN,
    bands: undefined,
    class: 'class',
    edges: small.sliceEdges,
  });
  expect(classes).toEqual(small.classes);
  expect(column('bookings')).toEqual(departures.flatMap(({ bookings }) => [...bookings]));
  expect(header).toEqual(['departure', 'days_before', 'class', 'bookings', 'fare']);
  expect(notices).toEqual([]);
});

test.each([
  [['€ 1.234,50', '99,5 EUR'], 667],
  [['$1,234.50', '99.5'], 667],
  [['1\u00a0234,5', '1.234'], 1234.25],
])('the column as a whole shows how %s is spelled', async (prices, mean) => {
  const { classes, notices } = await run(
    prices.map((price) => [1, 1, price]),
    { bands: [0] },
    ';',
  );
  expect([classes[0].fare, notices]).toEqual([mean, []]);
});

test('asks for the decimal mark where nothing shows it', async () => {
  await expect(run([[1, 1, '1.234']], {}, ';')).rejects.toThrow(/row 2.*`decimal: point`/);
  expect((await run([[1, 1, '1.234']], { decimal: 'comma' }, ';')).classes[0].fare).toBe(1234);
});

test('one column of dates settles the order of the other', async () => {
  const { first, column } = await run([['03/04/2026', '02/28/2026', 60]], {
    lead: undefined,
    booked: 'lead',
  });
  expect([first, ...column('bookings')]).toEqual(['2026-03-04', 0, 0, 0, 1]);
});

test('points out days without bookings and departures still on sale, and mends both when asked', async () => {
  const rows = [
    ['2026-03-01', 0, 60],
    ['2026-03-03', 0, 60],
    ['2026-03-20', 20, 60],
  ];
  expect((await run(rows)).notices).toEqual([
    expect.stringMatching(/17 days.*`everyDay: true`/),
    expect.stringMatching(/`asOf: 2026-03-03`.*`until: 2026-03-03`/),
  ]);
  const mended = await run(rows, { everyDay: true, until: '2026-03-03' });
  expect(mended.column('bookings').filter((_, row) => row % 4 === 3)).toEqual([1, 0, 1]);
  expect(mended.notices).toEqual([expect.stringMatching(/^Left out 1 row/)]);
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

test.each<[object, string, RegExp]>([
  [{ edges: [30, 7] }, 'edges', /down to 0/],
  [{ edges: [30, 30, 0] }, 'edges', /different whole days/],
  [{ edges: [] }, 'edges', /down to 0/],
  [{ bands: [100, -1] }, 'bands', /different prices/],
  [{ booked: 'day' }, 'lead', /cannot be used with `booked`/],
  [{ class: 'price' }, 'class', /cannot be used with `bands`/],
  [{ cancelledValues: ['X'] }, 'cancelledValues', /needs `status`/],
  [{ departure: 'day,lead' }, 'departure', /one column, or three/],
  [{ timeZone: 'Mars/Olympus' }, 'timeZone', /Europe\/Berlin/],
  [{ asOf: '03/04/2026' }, 'asOf', /a date such as/],
  [{ from: '2026-03-02', asOf: '2026-03-01' }, 'from', /after `asOf`/],
  [{ where: ['price'] }, 'where', /must be like/],
  [{ where: ['price=70'] }, 'where', /no row has "70" under Price, which holds "60"/],
  [{ seats: 'pax' }, 'seats', /no column "pax".*Day, Lead, Price/],
  [{ pricePer: 'night' }, 'pricePer', /seat, row/],
])('refuses %j by the name of the option', async (options, option, message) => {
  const error = await run([['2026-03-01', 0, 60]], options).catch((thrown) => thrown);
  expect(error).toMatchObject({
    name: 'InputError',
    issues: [{ option }],
    message: expect.stringMatching(message),
  });
  expect(error.message).not.toContain('--');
});
