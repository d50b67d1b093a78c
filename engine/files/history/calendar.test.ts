import { describe, expect, test } from 'vitest';
import { bytesOf, csvOf } from '../../../test/helpers/histories.js';
import { caseFile } from '../../../test/helpers/imports.js';
import { begunSlices, bookingsOnHand, endedSlices } from './on-sale.js';
import { readHistory } from './read.js';
import { writeHistory } from './write.js';

const layout = { classes: [{ name: 'Y', fare: 100 }], sliceEdges: [30, 7, 0] };
const HEADER = [
  'departure',
  'days_before',
  'class',
  'bookings',
  'open',
  'fare',
  'cancellations',
  'no_shows',
  'as_of',
];
const ROWS = [
  ['2026-03-10', 30, 'Y', 5, 1, 100, 1, 0, '2026-03-10'],
  ['2026-03-10', 7, 'Y', 3, 1, 100, 2, 1, '2026-03-10'],
  ['2026-03-14', 30, 'Y', 6, 1, 120, 0, 0, '2026-03-10'],
  ['2026-03-14', 7, 'Y', 2, 0, 120, 1, 0, '2026-03-10'],
  ['2026-03-20', 30, 'Y', 4, 0, 120, 1, 0, '2026-03-10'],
  ['2026-03-20', 7, 'Y', 0, 0, 120, 0, 0, '2026-03-10'],
];
const read = (rows: unknown[][], market = layout) => readHistory(bytesOf(csvOf([HEADER, ...rows])), market);
const changed = (row: number, name: string, value: unknown) =>
  ROWS.with(row, (ROWS[row] as unknown[]).with(HEADER.indexOf(name), value) as never);

test('a slice has begun a day after its opening edge, and has ended on its closing edge', () => {
  const stands = [31, 30, 29, 8, 7, 6, 1, 0].map(
    (left) => `${begunSlices(left, [30, 7, 0])}${endedSlices(left, [30, 7, 0])}`,
  );
  expect(stands).toEqual(['00', '00', '10', '10', '11', '21', '21', '22']);
});

test('slices that have not ended teach nothing, whatever open says, and their bookings are on hand', async () => {
  const { departures, asOf, notices } = await read(changed(3, 'open', 1));
  expect([asOf!.label, notices]).toEqual(['2026-03-10', []]);
  expect(departures.map((departure) => departure.endedSlices)).toEqual([undefined, 1, 0]);
  expect(departures.flatMap(({ bookings }) => [...bookings])).toEqual([5, 3, 6, 0, 0, 0]);
  expect(departures.flatMap(({ open }) => [...open])).toEqual([1, 1, 1, 0, 0, 0]);
  expect(departures.map((departure) => bookingsOnHand(departure, 1)[0])).toEqual([5, 7, 3]);
  expect(departures.map(({ fares, noShows }) => [fares![0], noShows![0]])).toEqual([
    [100, 1],
    [120, 0],
    [120, 0],
  ]);
});

test('what was read is written as it stood', async () => {
  expect([...writeHistory(await read(ROWS), layout)].join('')).toBe(csvOf([HEADER, ...ROWS]));
});

test.each([
  [changed(5, 'bookings', 1), /row 7: bookings "1" cannot be known yet on 2026-03-10/],
  [changed(3, 'no_shows', 1), /row 5: no_shows "1" cannot be known yet/],
  [changed(0, 'no_shows', 1), /row 2: no_shows "1" must stand in a row of the last slice/],
  [changed(2, 'as_of', '2026-03-11'), /row 4: as_of "2026-03-11" differs from 2026-03-10/],
  [changed(0, 'as_of', 'today'), /row 2: as_of "today" must be a date/],
  [changed(0, 'cancellations', -1), /row 2: cancellations "-1" must be a whole number/],
])('refuses what cannot be (%#)', (rows, message) => expect(read(rows)).rejects.toThrow(message));

describe('says so', () => {
  test('when more is cancelled than was booked', async () => {
    const { departures, notices } = await read(changed(1, 'cancellations', 9));
    expect([...departures[0].cancellations!, ...departures[0].noShows!]).toEqual([1, 7, 0]);
    expect(notices).toEqual([expect.stringMatching(/left out 3 of the cancellations and no-shows.*row 3/)]);
  });

  test('when it leaves out totals and units', async () => {
    const units = ['date', 'days', '', 'seats', '%', 'EUR', '', '', ''];
    const totals = [
      ['2026-03-10 Total', '', '', 8],
      ['2026-03-14', 30, 'Total', 6],
      ['Grand Total', '', '', 20],
    ];
    const { departures, notices } = await read([units, ...ROWS, ...totals]);
    expect(departures).toEqual((await read(ROWS)).departures);
    expect(notices).toEqual([
      'Row 2 holds units, and is left out.',
      'Left out 3 rows of totals (first in row 9).',
    ]);
  });

  test('when there are more bookings than seats, and that running totals may be the cause', async () => {
    const noticesAt = async (capacity: number) =>
      (
        await readHistory(caseFile('cumulative-snapshots', 'history.csv'), {
          ...layout,
          sliceEdges: [30, 14, 3, 0],
          capacity,
        })
      ).notices.join();
    expect(await noticesAt(35)).toMatch(
      /more bookings than seats in 12 departures: 2026-03-02 has 60.*`cumulative: bookings`/,
    );
    expect(await noticesAt(100)).not.toMatch(/seats/);
  });

  test('calmly, when sampled availability has missed a few bookings', async () => {
    const { notices } = await read([ROWS[0].with(3, 500), ROWS[1].with(4, 0)]);
    expect(notices).toEqual([expect.stringMatching(/^Learning from 500 of 503 bookings/)]);
  });
});
