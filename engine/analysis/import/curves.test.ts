import { describe, expect, test } from 'vitest';
import { Random, randomKey } from '../../../kernels/random.js';
import { importBookings } from '../../../operations/library/import.js';
import { asProposed, dailySales, date, runningTotals, times, total } from '../../../test/helpers/exports.js';
import { csvOf, poisson, workbookOf } from '../../../test/helpers/histories.js';
import { imported } from '../../../test/helpers/imports.js';

const SALES = dailySales(1, 1.05);
const TOTALS = runningTotals(SALES);
const ALL = total(SALES.flat());
const BY_LEAD = { departure: 'flight', lead: 'dtd', cumulative: 'on_hand' };

/** A row for each departure and day before it. */
const long = (curves: number[][], row: (day: number, lead: number, figure: number) => unknown[]) =>
  curves.flatMap((curve, day) => curve.map((figure, step) => row(day, 28 - step, figure)));
const snapshots = (change: (figure: number, taken: number) => number = (figure) => figure) => [
  ['flight', 'dtd', 'on_hand'],
  ...long(TOTALS, (day, lead, figure) => [date(day), lead, change(figure, day - lead)]),
];
const clean = await imported(snapshots(), BY_LEAD);

describe('a running total is found by its values', () => {
  test.each<[string[], Parameters<typeof long>[1], object]>([
    [
      ['departure_date', 'days_before', 'seats_sold', 'fare'],
      (day, lead, figure) => [date(day), lead, figure, 120],
      { cumulative: 'seats_sold', price: 'fare' },
    ],
    [
      ['Lähtö', 'Päiviä', 'Vko', 'Myyty'],
      (day, lead, figure) => [date(day), lead, Math.floor((day - lead + 35) / 7), figure],
      { lead: 'Päiviä', cumulative: 'Myyty' },
    ],
    [
      ['stay_date', 'as_of', 'rooms', 'revenue'],
      (day, lead, figure) => [date(day), date(day - lead), figure, figure * (100 + (day % 9))],
      { cumulative: 'rooms' },
    ],
  ])('under %j', async (header, row, options) => {
    const { proposed, bookings, warnings } = await asProposed([header, ...long(TOTALS, row)]);
    expect([proposed, bookings, warnings]).toEqual([expect.objectContaining(options), ALL, []]);
    expect([proposed.seats, proposed.price]).toEqual([
      undefined,
      header.includes('fare') ? 'fare' : undefined,
    ]);
  });

  test('with the column that tells its curves apart', async () => {
    const rows = ['in', 'out'].flatMap((way) =>
      long(TOTALS, (day, lead, figure) => [date(day), way, lead, way === 'in' ? figure : 2 * figure]),
    );
    for (const heading of ['on_hand', 'x']) {
      const { proposed, bookings } = await asProposed([
        ['departure', 'direction', 'days_before', heading],
        ...rows,
      ]);
      expect([proposed.marketColumn, bookings]).toEqual(['direction', 3 * ALL]);
    }
  });

  test('and named where it is taken for seats', async () => {
    const rows = [
      ['flight', 'dtd', 'pax', 'class'],
      ...long(TOTALS, (day, lead, figure) => [date(day), lead, figure, 'Y']),
    ];
    const { warnings } = await imported(rows, {
      departure: 'flight',
      lead: 'dtd',
      seats: 'pax',
      class: 'class',
    });
    expect(warnings).toEqual([expect.stringMatching(/`cumulative: pax` in place of `seats`/)]);
  });

  test.each([
    [0.2, 1],
    [1, 1.05],
    [20, 1.12],
  ])("but each day's sales, from %d and growing by %d, are none", async (first, growth) => {
    const sales = dailySales(first, growth);
    const rows = long(sales, (day, lead, figure) => [date(day), lead, figure, 120]);
    const { proposed, bookings } = await asProposed([
      ['departure_date', 'days_before', 'seats_sold', 'fare'],
      ...rows,
    ]);
    expect([proposed.seats, bookings]).toEqual(['seats_sold', total(sales.flat())]);
    const wide = [
      ['departure', ...times(29, (step) => 28 - step)],
      ...sales.map((curve, day) => [date(day), ...curve]),
    ];
    expect((await asProposed(wide)).bookings).toBe(total(sales.flat()));
  });
});

describe('a wide file gives the history of the same curves in rows', () => {
  test.each<[string, (lead: number) => unknown]>([
    ['departure_date', (lead) => lead],
    ['', (lead) => -lead],
    ['Abflug', (lead) => `D-${lead}`],
    ['date', (lead) => `${lead} day${lead === 1 ? '' : 's'} before`],
  ])('under %j (%#)', async (heading, dayHeading) => {
    const rows = [
      ['Booking curves'],
      [heading, ...times(29, dayHeading)],
      ...TOTALS.map((curve, day) => [date(day), ...curve.toReversed()]),
    ];
    const { proposed, history, rowsUsed, notices } = await asProposed([
      ...rows,
      ['Total', ...times(29, () => 999)],
    ]);
    expect([proposed.wide, history, rowsUsed, notices]).toEqual([
      true,
      clean.history,
      40,
      [expect.stringMatching(/1 row: it is a total/)],
    ]);
  });

  test('with a column for each day of snapshots', async () => {
    const rows = TOTALS.map((curve, day) => [date(day), ...times(68, (taken) => curve[taken - day] ?? '')]);
    expect(
      (await asProposed([['stay date', ...times(68, (taken) => date(taken - 28))], ...rows])).history,
    ).toBe(clean.history);
  });

  test.each(['', 0])('with %j for the days that are still to come', async (filler) => {
    const rows = TOTALS.map((curve, day) => [
      date(day),
      ...curve.map((figure, step) => (day - 28 + step > 30 ? filler : figure)),
    ]);
    const { asOf, history } = await asProposed([['departure', ...times(29, (step) => 28 - step)], ...rows]);
    expect([asOf, history]).toEqual([
      date(30),
      (await imported(snapshots(), { ...BY_LEAD, asOf: date(30) })).history,
    ]);
  });

  test('in a workbook, with markets, seats and weeks', async () => {
    const rows = [
      ['route', 'departure', 'capacity', 'week 2', 'week 1', 'week 0'],
      ['A', date(0), '70', '5', '8', '20'],
      ['B', date(0), '90', '1', '1', '4'],
    ];
    const { column, sliceEdges } = await asProposed(workbookOf({ Curves: rows }));
    expect([sliceEdges, column('bookings'), column('capacity')]).toEqual([
      [21, 14, 7, 0],
      [5, 3, 12, 1, 0, 3],
      [70, 70, 70, 90, 90, 90],
    ]);
  });
});

test('a wide file is named as such, and one of seats left is refused', async () => {
  const rows = (figureOf: (figure: number) => number) => [
    ['departure', ...times(29, (step) => 28 - step)],
    ...TOTALS.map((curve, day) => [date(day), ...curve.map(figureOf)]),
  ];
  await expect(imported(rows(Number), { departure: 'departure' })).rejects.toThrow(
    /a column for each day.*`wide: true`/,
  );
  await expect(
    imported(
      rows((figure) => 150 - figure),
      { departure: 'departure', wide: true },
    ),
  ).rejects.toThrow(/seats left/);
  await expect(imported(snapshots(), { departure: 'flight', wide: true })).rejects.toThrow(
    /`wide`: needs at least three columns/,
  );
});

test('numbered columns do not make a list of bookings wide', async () => {
  const rows = times(30, (row) => [date(row), date(row - 2), 90, 0, 1, 1 + (row % 2)]);
  const { preview } = await importBookings(
    csvOf([['flown', 'sold', 'paid', 'bag1', 'bag2', 'bag3'], ...rows]),
    { preview: true },
  );
  expect(preview.proposed.wide).toBeUndefined();
});

describe('a snapshot that is off on nearly every departure', () => {
  test.each<[string, number[], number]>([
    ['doubled', [12], 2],
    ['doubled on two days', [12, 13], 2],
    ['tripled', [20], 3],
    ['doubled at the end of the export', [25], 2],
  ])('%s is named, and the count is right', async (name, days, factor) => {
    const last = name.includes('end') ? 25 : Infinity;
    const kept = (rows: unknown[][]) =>
      rows.filter(
        ([flight, lead], at) => at === 0 || (flight as string) <= date(Math.min(99, last + (lead as number))),
      );
    const right = await imported(kept(snapshots()), BY_LEAD);
    const { bookings, cancellations, warnings } = await imported(
      kept(snapshots((figure, taken) => (days.includes(taken) ? factor * figure : figure))),
      BY_LEAD,
    );
    expect([bookings, cancellations]).toEqual([right.bookings, undefined]);
    expect(warnings.filter((warning) => warning.includes('snapshot'))).toEqual(
      days.map((day) => expect.stringContaining(date(day))),
    );
  });

  test('empty is left out, and one group that comes and goes is not', async () => {
    expect(
      (
        await imported(
          snapshots((figure, taken) => (taken === -3 ? 0 : figure)),
          BY_LEAD,
        )
      ).bookings,
    ).toBe(ALL);
    const rows = snapshots();
    (rows[300][2] as number) += 40;
    const { bookings, warnings } = await imported(rows, BY_LEAD);
    expect([bookings > ALL + 30, warnings, clean.notices]).toEqual([true, [], []]);
  });
});

test('totals that waver count by their net change, and those with real cancellations count each one', async () => {
  const random = new Random(randomKey('wavering'));
  const lost = { count: 0 };
  const curvesWith = (next: (onHand: number, step: number, day: number) => number) =>
    times(40, (day) =>
      times(29, (step) => step).reduce<number[]>(
        (curve, step) => [...curve, next(curve.at(-1) ?? 0, step, day)],
        [],
      ),
    );
  const run = (curves: number[][]) =>
    imported(
      [['flight', 'dtd', 'on_hand'], ...long(curves, (day, lead, figure) => [date(day), lead, figure])],
      { ...BY_LEAD, edges: [29, 14, 0] },
    );
  const noisy = await run(
    curvesWith((_, step, day) => TOTALS[day][step] + (step < 28 ? poisson(4, random) : 0)),
  );
  expect([noisy.bookings, noisy.cancellations, noisy.said]).toEqual([ALL, 0, expect.stringMatching(/waver/)]);
  const real = curvesWith((onHand, step, day) => {
    const next = Math.max(0, onHand + SALES[day][step] - poisson(0.06 * onHand, random));
    lost.count += Math.max(0, onHand - next);
    return next;
  });
  expect([(await run(real)).cancellations, lost.count > 0.05 * ALL]).toEqual([lost.count, true]);
});

test('the last column of a curve may be called final, and thousands may be grouped', async () => {
  const rows = (last: string) =>
    `departure;14;7;1;${last}\n${date(0)};20;990;1.010;1.040\n${date(1)};5;6;7;9\n`;
  expect((await asProposed(rows('Final'))).bookings).toBe(1049);
  expect(await asProposed(rows('x'))).toMatchObject({
    bookings: 1017,
    said: expect.stringMatching(/1 day before departure, so later/),
  });
});
