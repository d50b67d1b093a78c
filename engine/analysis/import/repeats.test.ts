import { describe, expect, test } from 'vitest';
import {
  asProposed,
  type Booking,
  BOOKINGS,
  cells,
  COLUMNS,
  date,
  HEADER,
  times,
  total,
} from '../../../test/helpers/exports.js';
import { imported, PLAIN } from '../../../test/helpers/imports.js';

const withId = (booking: Booking) => [booking.id, ...cells(booking)];
const clean = await imported([HEADER, ...BOOKINGS.map(cells)], COLUMNS);
const PASSENGERS = total(BOOKINGS.map(({ party }) => party));
const NIGHTS = total(BOOKINGS.map(({ nights }) => nights));
const dotted = (day: number) => date(day).split('-').reverse().join('.');
const american = (day: number) => date(day).replace(/(\d+)-0?(\d+)-0?(\d+)/, '$2/$3/$1');

describe('the proposed command gives the history of the clean file', () => {
  test.each<[string, unknown[][], object]>([
    [
      'two exports that overlap',
      [['booking_id', ...HEADER], ...[...BOOKINGS.slice(0, 300), ...BOOKINGS.slice(180)].map(withId)],
      { id: 'booking_id' },
    ],
    [
      'the same, sorted, under a heading that says nothing',
      [['Kod', ...HEADER], ...BOOKINGS.flatMap((each) => times(each.day > 20 ? 2 : 1, () => withId(each)))],
      { id: 'Kod' },
    ],
    [
      'bookings that were moved, with the old row last',
      [
        ['reservation_no', ...HEADER, 'version'],
        ...BOOKINGS.flatMap((each, at) => [
          [...withId(each), 2],
          ...(at % 6 ? [] : [[...withId({ ...each, day: each.day + 3 }), 1]]),
        ]),
      ],
      { id: 'reservation_no', modified: 'version' },
    ],
    [
      'prices that were changed, where only the values show the column of the change',
      [
        ['kod', ...HEADER, 'zmiana'],
        ...BOOKINGS.flatMap((each, at) =>
          at % 6 || each.sold === each.day
            ? [[...withId(each), date(each.sold)]]
            : [
                [...withId(each), date(each.sold + 1)],
                [...withId({ ...each, price: 999 }), date(each.sold)],
              ],
        ),
      ],
      { id: 'kod', modified: 'zmiana' },
    ],
  ])('%s', async (_, rows, options) => {
    const { proposed, history, warnings } = await asProposed(rows);
    expect([proposed, history, warnings]).toEqual([{ ...COLUMNS, ...options }, clean.history, []]);
    expect((await imported(rows, COLUMNS)).warnings[0]).toMatch(/count more than once.*`id: /);
  });
});

describe('an id that repeats for a reason is left alone', () => {
  test.each<[string, unknown[][], number]>([
    [
      'identical rows for the passengers of a booking',
      [['pnr', ...HEADER], ...BOOKINGS.flatMap((each) => times(each.party, () => withId(each)))],
      PASSENGERS,
    ],
    [
      'passengers with names',
      [
        ['booking_id', ...HEADER, 'name'],
        ...BOOKINGS.flatMap((each) => times(each.party, (at) => [...withId(each), `Guest ${at}`])),
      ],
      PASSENGERS,
    ],
    [
      'round trips',
      [
        ['booking_id', ...HEADER, 'route'],
        ...BOOKINGS.flatMap((each) => [
          [...withId(each), 'FRA-JFK'],
          [...withId(each), 'JFK-FRA'],
        ]),
      ],
      800,
    ],
    [
      'customers who come again',
      [
        ['Kundennr', 'updated_at', ...HEADER],
        ...BOOKINGS.map((each, at) => [`K${10_000 + (at % 170)}`, date(each.sold), ...cells(each)]),
      ],
      400,
    ],
    [
      'refunds',
      [
        ['ticket', ...HEADER],
        ...BOOKINGS.flatMap((each, at) => [
          withId(each),
          ...(at % 10 === 3 ? [withId({ ...each, sold: each.day, price: -each.price })] : []),
        ]),
      ],
      360,
    ],
  ])('%s', async (_, rows, count) => {
    const { proposed, bookings, warnings } = await asProposed(rows);
    expect([proposed.id, bookings, warnings]).toEqual([undefined, count, []]);
  });
});

test('repeated round trips keep both of their flights', async () => {
  const rows = [...BOOKINGS, ...BOOKINGS.slice(250)].flatMap((each) => [
    [...withId(each), 'FRA-JFK'],
    [...withId(each), 'JFK-FRA'],
  ]);
  const { proposed, bookings } = await asProposed([['booking_id', ...HEADER, 'route'], ...rows]);
  expect([proposed.id, bookings]).toEqual(['booking_id,route', 800]);
});

test('where a second row could be a change or another booking, that is said', async () => {
  const rows = BOOKINGS.flatMap((each, at) => [
    withId(each),
    ...(at % 8 ? [] : [withId({ ...each, day: each.day + 2 })]),
  ]);
  expect((await imported([['booking_id', ...HEADER], ...rows], COLUMNS)).said).toMatch(
    /booking_id repeats in 50 rows.*`id: booking_id`/,
  );
});

test('exports that overlap are named without ids too', async () => {
  const rows = [...BOOKINGS.slice(0, 300), ...BOOKINGS.slice(180)].map(cells);
  expect((await imported([HEADER, ...rows], COLUMNS)).warnings).toEqual([
    expect.stringMatching(/rows 302 to 421 repeat rows 182 to 301/),
  ]);
  expect(clean.notices).toEqual([]);
});

describe('of the rows of one id', () => {
  const paid = async (rows: unknown[][], options = {}) => {
    const list = [
      ['ref', 'paid', 'changed', 'route', 'flown', 'sold'],
      ...rows.map((row) => [...row, 'A'].slice(0, 4).concat(date(9), date(0))),
    ];
    const { bookings, classes } = await imported(list, {
      ...PLAIN,
      id: 'ref',
      modified: 'changed',
      ...options,
    });
    return [bookings, classes[0].fare];
  };

  test('the latest counts, to the second and across zones, and then the last in the file', async () => {
    expect(
      await paid([
        ['a1', 2, `${date(1)} 10:00:31`],
        ['A1 ', 1, `${date(1)} 10:00:30`],
      ]),
    ).toEqual([1, 2]);
    expect(
      await paid([
        ['A1', 2, `${date(1)}T10:00Z`],
        ['A1', 1, `${date(1)}T11:00+02:00`],
      ]),
    ).toEqual([1, 2]);
    expect(
      await paid([
        ['A1', 1, date(1)],
        ['A1', 2, date(1)],
        ['A1', 3, ''],
      ]),
    ).toEqual([1, 2]);
  });

  test('a change after the day that is shown has not happened', async () => {
    expect(
      await paid(
        [
          ['A1', 1, date(1)],
          ['A1', 2, date(5)],
        ],
        { asOf: date(3) },
      ),
    ).toEqual([1, 1]);
  });

  test('a filter judges the latest', async () => {
    expect(
      await paid(
        [
          ['A1', 1, date(1), 'A'],
          ['A1', 2, date(2), 'B'],
          ['A2', 3, date(1), 'A'],
        ],
        { where: ['route=A'] },
      ),
    ).toEqual([1, 3]);
  });

  test('none is lost where the id is missing, or was rounded by a spreadsheet', async () => {
    expect(await paid(['', '', 'N/A', 'N/A', '1.23E+12', '1.23E+12'].map((id) => [id, 5, date(1)]))).toEqual([
      6, 5,
    ]);
  });
});

describe('stays', () => {
  const eachNight = (row: (booking: Booking, night: number) => unknown[]) =>
    BOOKINGS.flatMap((each) => times(each.nights, (night) => row(each, each.day + night)));
  const UNTIL_LAST_ARRIVAL = total(BOOKINGS.map(({ day, nights }) => Math.min(nights, 40 - day)));

  test.each<[string, unknown[][], string]>([
    [
      'with the dates of the stay',
      [
        ['Datum', 'Erfasst', 'Anreise', 'Abreise', 'Preis'],
        ...eachNight((b, night) => [...[night, b.sold, b.day, b.day + b.nights].map(dotted), b.price]),
      ],
      'Datum',
    ],
    [
      'with its arrival and length',
      [
        ['arrival', 'date', 'booking_date', 'nights', 'rate'],
        ...eachNight((b, night) => [...[b.day, night, b.sold].map(american), b.nights, b.price]),
      ],
      'date',
    ],
    [
      'with its id and length',
      [
        ['reservation', 'stay_date', 'booking_date', 'nights', 'rate'],
        ...eachNight((b, night) => [b.id, date(night), date(b.sold), b.nights, b.price]),
      ],
      'stay_date',
    ],
  ])('a row for each night %s counts once', async (_, rows, departure) => {
    const { proposed, bookings, warnings } = await asProposed(rows);
    expect([proposed.departure, proposed.nights, bookings, warnings]).toEqual([
      departure,
      undefined,
      NIGHTS,
      [],
    ]);
  });

  test('a row for each night is not taken for a whole stay in silence', async () => {
    const rows = [
      ['night', 'sold', 'arrival', 'check_out', 'paid'],
      ...eachNight((b, night) => [...[night, b.sold, b.day, b.day + b.nights].map(date), b.price]),
    ];
    expect((await imported(rows, { ...PLAIN, departure: 'arrival', nights: 'check_out' })).said).toMatch(
      /`departure: night` without `nights`/,
    );
  });

  test.each<[string[], (booking: Booking) => unknown[], string]>([
    [
      ['Alku', 'Loppu', 'Yöt', 'Varattu', 'Hinta'],
      (b) => [
        american(b.day),
        american(b.day + b.nights),
        b.nights,
        american(b.sold),
        `€${b.price * b.nights}`,
      ],
      'Yöt',
    ],
    [
      ['Entrada', 'Salida', 'Fecha de reserva', 'Importe'],
      (b) => [dotted(b.day), dotted(b.day + b.nights), dotted(b.sold), b.price * b.nights],
      'Salida',
    ],
  ])('the nights under %j are found by their values', async (header, row, nights) => {
    const { proposed, bookings } = await asProposed([header, ...BOOKINGS.map(row)]);
    expect([proposed, bookings]).toEqual([
      expect.objectContaining({ departure: header[0], nights, pricePer: 'row' }),
      UNTIL_LAST_ARRIVAL,
    ]);
  });

  test.each<[string[], (booking: Booking) => unknown[]]>([
    [['return_date', 'trip_days'], (b) => [date(b.day + b.nights), b.nights]],
    [
      ['ticketed', 'gap'],
      (b) => [date(Math.min(b.day, b.sold + b.party)), Math.max(0, b.day - b.sold - b.party)],
    ],
  ])('%j are no stay', async (header, row) => {
    const { proposed, history } = await asProposed([
      [...HEADER, ...header],
      ...BOOKINGS.map((each) => [...cells(each), ...row(each)]),
    ]);
    expect([proposed, history]).toEqual([COLUMNS, clean.history]);
  });
});

test('changes at the end of a long file are found, although its first rows have none', async () => {
  const rows = times(3000, (at) => [`B${10_000 + at}`, ...cells(BOOKINGS[at % 400]), '']);
  const changed = rows.slice(0, 50).map(([id, flown, sold]) => [id, flown, sold, 99, flown]);
  const { proposed, bookings } = await asProposed([
    ['booking_id', ...HEADER, 'last_modified'],
    ...rows,
    ...changed,
  ]);
  expect([proposed.modified, bookings]).toEqual(['last_modified', 3000]);
});
