import { describe, expect, test } from 'vitest';
import { importBookings } from '../../../operations/library/import.js';
import {
  asProposed,
  BOOKINGS,
  cells,
  COLUMNS,
  date,
  HEADER,
  times,
  total,
} from '../../../test/helpers/exports.js';
import { csvOf } from '../../../test/helpers/histories.js';
import { imported, PLAIN } from '../../../test/helpers/imports.js';

const LIST = [HEADER, ...BOOKINGS.map(cells)];
const clean = await imported(LIST, COLUMNS);
/** The export of day 25, with 14 departures still on sale. */
const ON_SALE = BOOKINGS.filter(({ sold }) => sold <= 25);

describe('a filler in the column of cancellations is no cancellation', () => {
  const list = (heading: string, filler: unknown) => [
    [...HEADER, heading],
    ...BOOKINGS.map((each, at) => [...cells(each), at % 10 === 4 ? date(each.day) : filler]),
  ];

  test.each([
    '1970-01-01',
    '1970-01-01 00:00:00',
    '2099-12-31',
    '0001-01-01',
    0,
    '1/0/1900',
    '00.00.0000',
    '2079-06-06',
    date(60),
  ])('%s', async (filler) => {
    const { history, cancellations } = await asProposed(list('cancel_date', filler));
    expect([cancellations, history]).toEqual([40, (await asProposed(list('cancel_date', ''))).history]);
  });

  test('and shows what the column is', async () => {
    expect((await asProposed(list('peruttu', '1970-01-01'))).cancellations).toBe(40);
    const unclear = await asProposed(list('peruttu', ''));
    expect([unclear.history, unclear.said]).toEqual([
      clean.history,
      expect.stringContaining('`cancelledOn: peruttu`'),
    ]);
  });

  test('but a day on which many were cancelled is', async () => {
    const rows = BOOKINGS.map((each) => [...cells(each), each.sold <= 12 && each.day >= 12 ? date(12) : '']);
    const cancelled = rows.filter((row) => row[3] !== '').length;
    expect([
      cancelled > 100,
      (await asProposed([[...HEADER, 'cancel_date'], ...rows])).cancellations,
    ]).toEqual([true, cancelled]);
  });

  test('and a date in every row gets a warning', async () => {
    const rows = BOOKINGS.map((each) => [...cells(each), date(each.day)]);
    expect((await asProposed([[...HEADER, 'cancel_date'], ...rows])).warnings).toEqual([
      expect.stringMatching(/100% of the bookings count as cancelled/),
    ]);
  });
});

describe('the end of an export', () => {
  const mistyped = (days: number) => [
    HEADER,
    ...ON_SALE.map((each, at) =>
      cells(at === 99 ? { ...each, day: each.day + days, sold: each.sold + days } : each),
    ),
  ];

  test.each([365, 3650, 61])(
    'is not moved by a row that is %d days late, and that row is named',
    async (days) => {
      const { proposed, foreseen, last } = await asProposed(mistyped(days));
      expect([proposed.asOf, last, foreseen]).toEqual([
        date(25),
        date(39),
        expect.stringMatching(/row 101 .* mistyped/),
      ]);
      expect((await imported(mistyped(days), { ...COLUMNS, asOf: 'last-sale' })).asOf).toBe(date(25));
    },
  );

  test('is that of the last cancellation, where that is later', async () => {
    const rows = ON_SALE.map((each) => [...cells(each), each.day === 30 ? date(27) : '']);
    expect(
      (await imported([[...HEADER, 'lost'], ...rows], { ...COLUMNS, cancelledOn: 'lost', asOf: 'last-sale' }))
        .asOf,
    ).toBe(date(27));
  });

  test('and its start can be left to the export', async () => {
    const rows = [HEADER, ...ON_SALE.filter(({ sold }) => sold >= 2).map(cells)];
    const [found, given] = await Promise.all([
      imported(rows, { ...COLUMNS, from: 'first-sale', asOf: 'last-sale' }),
      imported(rows, { ...COLUMNS, from: date(2), asOf: date(25) }),
    ]);
    expect([found.history, found.notices]).toEqual([given.history, given.notices]);
  });

  test('long after the last sale gets a warning, unless all had flown by then', async () => {
    const said = async (rows: unknown[][], day: number) =>
      (await imported(rows, { ...COLUMNS, asOf: date(day) })).said;
    const rows = [HEADER, ...ON_SALE.map(cells)];
    for (const day of [35, 79])
      expect(await said(rows, day)).toMatch(
        new RegExp(`^Warning: nothing was sold in the ${day - 25} days.*\`asOf: ${date(25)}\``),
      );
    expect((await said(rows, 27)) + (await said(LIST, 99))).not.toMatch(/nothing was sold/);
  });
});

test('a mistyped year does not fill the years between with departures', async () => {
  const rows = [
    ['flown', 'lead', 'paid'],
    ['2026-03-02', 1, 90],
    ['2206-03-03', 1, 90],
    ['2026-03-04', 1, 90],
  ];
  await expect(imported(rows, { ...PLAIN, booked: undefined, lead: 'lead', everyDay: true })).rejects.toThrow(
    /row 3: flown is 2206-03-03.*mistyped/,
  );
});

test('days that are counted as negative are days before', async () => {
  const rows = BOOKINGS.map(({ day, sold, price }) => [date(day), sold - day, price]);
  const { history, said } = await asProposed([['travel_date', 'lead_time', 'price'], ...rows]);
  expect([history, said]).toEqual([clean.history, expect.stringMatching(/lead_time is negative/)]);
});

test('walk-ins that were keyed in later count on day 0', async () => {
  const rows = [
    HEADER,
    ...BOOKINGS.map((each, at) => cells(at % 20 === 9 ? { ...each, sold: each.day + 1 } : each)),
  ];
  const { proposed, history } = await asProposed(rows);
  expect([proposed, history]).toEqual([{ ...COLUMNS, keepLate: true }, clean.history]);
  expect(await imported(rows, COLUMNS)).toMatchObject({
    bookings: 380,
    warnings: [expect.stringContaining('`keepLate: true`')],
  });
});

describe('where most rows would be left out, import refuses and names the cause', () => {
  const swapped = { ...COLUMNS, departure: 'booking_date', booked: 'travel_date' };

  test.each([swapped, { ...swapped, keepLate: true }])('swapped dates (%#)', (options) =>
    expect(imported(LIST, options)).rejects.toThrow(
      /swapped: use `departure: travel_date` `booked: booking_date`/,
    ),
  );

  test('the wrong order of day and month', async () => {
    const american = (day: number) => date(day).replace(/(\d+)-(\d+)-(\d+)/, '$2/$3/$1');
    const rows = BOOKINGS.map(({ day, sold, price }) => [american(day), american(sold), price]);
    await expect(imported([HEADER, ...rows], { ...COLUMNS, dates: 'day-first' })).rejects.toThrow(
      /Is `dates: day-first` the order/,
    );
  });

  test('but not for rows that the user does not want', async () => {
    expect((await imported(LIST, { ...COLUMNS, until: date(3), where: ['price!=80'] })).rowsUsed).toBe(
      BOOKINGS.filter(({ day, price }) => day <= 3 && price !== 80).length,
    );
  });

  test('and a preview swaps headings that mislead', async () => {
    expect((await asProposed([['booking_date', 'travel_date', 'price'], ...LIST.slice(1)])).history).toBe(
      clean.history,
    );
  });
});

test('subtotals are left out without a warning, wherever their label stands and without one', async () => {
  const rows = times(40, (day) => {
    const ofDay = BOOKINGS.filter((each) => each.day === day);
    const sum = total(ofDay.map(({ price }) => price));
    const subtotals = [
      ['Subtotal', '', '', sum],
      ['', date(day), 'Zwischensumme', sum],
      ['', '', '', sum],
      ['', date(day), '', sum],
    ];
    return [...ofDay.map((each) => ['', ...cells(each)]), subtotals[day % 4]];
  }).flat();
  const { history, notices } = await asProposed([['note', ...HEADER], ...rows]);
  expect([history, notices]).toEqual([
    clean.history,
    [expect.stringMatching(/^Left out 40 rows: it is a total/)],
  ]);
});

describe('zones', () => {
  const rows = (time: string) => [
    ['flown', 'sold', 'paid'],
    [`2026-06-10${time}`, '2026-06-01T12:00:00Z', 89],
  ];

  test.each([
    ['BST', /Europe\/London/],
    ['ist', /Asia\/Kolkata/],
    ['AST', /America\/Halifax/],
    ['CEST', /a name such as/],
  ])('%s is refused, with names to choose from', (timeZone, names) =>
    expect(imported(rows('T19:30Z'), { ...PLAIN, timeZone })).rejects.toThrow(names),
  );

  test.each(['Europe/London', 'UTC', 'CET'])('%s is taken', async (timeZone) => {
    expect((await imported(rows('T19:30Z'), { ...PLAIN, timeZone })).first).toBe('2026-06-10');
  });

  test('a time with an abbreviation counts as written', async () => {
    expect((await imported(rows(' 23:30 BST'), PLAIN)).first).toBe('2026-06-10');
  });
});

test('a column of booking references is refused as markets before the file has been read', async () => {
  const file = new TextEncoder().encode(
    csvOf([
      ['ref', 'flown', 'sold', 'paid'],
      ...times(40_000, (row) => [`R${row}`, '2026-03-02', '2026-03-01', 90]),
    ]),
  );
  let read = 0;
  const options = { ...PLAIN, marketColumn: 'ref', onProgress: (done: number) => (read = done) };
  await expect(importBookings(file, options)).rejects.toThrow(
    /`marketColumn`: "ref" .* names bookings rather than markets/,
  );
  expect(read).toBeLessThan(file.length / 4);
});

test('where departures are numbered, a cancellation on day 0 or 1 is one', async () => {
  const rows = [
    ['flown', 'sold', 'paid', 'lost'],
    [3, 0, 90, 0],
    [3, 0, 90, 1],
    [3, 0, 90, ''],
  ];
  expect((await imported(rows, { ...PLAIN, cancelledOn: 'lost' })).cancellations).toBe(2);
});
