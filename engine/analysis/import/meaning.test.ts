import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { imported, type ImportOptions, PLAIN } from '../../../test/helpers/imports.js';

const march = (day: number) => new Date(Date.UTC(2026, 2, day)).toISOString().slice(0, 10);
const run = (more: string[], rows: unknown[][], options: ImportOptions = {}) =>
  imported([['flown', 'sold', 'paid', ...more], ...rows], { ...PLAIN, ...options });
const FATES = { status: 'status', cancelledOn: 'changed', edges: [30, 7, 0] };

test('the bookings on hand at every edge and on any day are those of a plain count', async () => {
  const stay = fc.record({
    arrival: fc.integer({ min: 10, max: 16 }),
    lead: fc.nat(20),
    rooms: fc.integer({ min: 1, max: 3 }),
    nights: fc.integer({ min: 1, max: 4 }),
    fate: fc.constantFrom('Check-Out', 'Canceled'),
    after: fc.nat(20),
  });
  const property = fc.asyncProperty(
    fc.array(stay, { maxLength: 30 }),
    fc.integer({ min: 0, max: 22 }),
    async (drawn, asOf) => {
      const stays = [
        { arrival: 10, lead: 20, rooms: 1, nights: 1, fate: 'Check-Out', after: 0 },
        ...drawn,
      ].map((each) => ({
        ...each,
        sold: each.arrival - each.lead,
        cancelled:
          each.fate === 'Canceled' ? each.arrival - each.lead + Math.min(each.after, each.lead) : Infinity,
      }));
      const { column } = await run(
        ['rooms', 'nights', 'status', 'changed'],
        stays.map((each) => [
          march(each.arrival),
          march(each.sold),
          90,
          each.rooms,
          each.nights,
          each.fate,
          march(Math.min(each.cancelled, 30)),
        ]),
        { ...FATES, seats: 'rooms', nights: 'nights', asOf: march(asOf) },
      );
      const [labels, bookings, cancellations] = ['departure', 'bookings', 'cancellations'].map(column) as [
        string[],
        number[],
        number[],
      ];
      for (let night = 10; night < 21; night++) {
        const row = labels.indexOf(march(night));
        let onHand = 0;
        for (const [slice, closing] of [7, 0].entries()) {
          if (row >= 0) onHand += bookings[row + slice] - cancellations[row + slice];
          const day = Math.min(asOf, night - closing);
          const held = stays.filter(
            (each) =>
              each.arrival <= night &&
              night < each.arrival + each.nights &&
              each.sold <= day &&
              day < each.cancelled,
          );
          expect(onHand).toBe(held.reduce((sum, { rooms }) => sum + rooms, 0));
        }
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

describe('cancellations', () => {
  const rows = [
    [march(20), march(1), 100, 'Check-Out', march(22)],
    [march(20), march(1), 100, 'CANCELLED', march(13)],
    [march(20), march(1), 100, 'Storniert', march(14)],
    [march(20), march(19), 100, 'No-Show', march(20)],
    [march(20), march(19), 100, 'Not_Canceled', ''],
  ];
  const counts = ({ column }: Awaited<ReturnType<typeof run>>) =>
    ['bookings', 'cancellations', 'no_shows'].map(column);

  test('count in the slice of their date, and no-shows in the last', async () => {
    const result = await run(['status', 'changed'], rows, FATES);
    expect([counts(result), result.notices]).toEqual([
      [
        [3, 2],
        [1, 1],
        [0, 1],
      ],
      [],
    ]);
  });

  test('are left out without dates', async () => {
    const { column, header } = await run(['status', 'changed'], rows, { ...FATES, cancelledOn: undefined });
    expect(column('bookings')).toEqual([1, 1]);
    expect(header).not.toContain('cancellations');
  });

  test('are known by their date alone', async () => {
    const dated = [march(2), 'NULL', '', march(25)].map((date) => [march(20), march(1), 100, date]);
    const result = await run(['changed'], dated, { ...FATES, status: undefined });
    expect(counts(result)).toEqual([
      [4, 0],
      [1, 1],
      [0, 0],
    ]);
    expect(result.said).toMatch(/1 row the cancellation lies before the sale or after the departure/);
  });

  test("take the user's own words, which a notice asks for", async () => {
    const coded = ['F', 'C', 'N'].map((code) => [march(20), march(1), 100, code, march(2)]);
    expect((await run(['status', 'changed'], coded, FATES)).said).toMatch(/"F", "C", "N".*`cancelledValues`/);
    const result = await run(['status', 'changed'], coded, {
      ...FATES,
      cancelledValues: ['c'],
      noShowValues: ['N'],
    });
    expect(counts(result)).toEqual([
      [3, 0],
      [1, 0],
      [0, 1],
    ]);
    expect(result.said).not.toContain('cancelledValues');
  });

  test('are a yes under a heading that asks', async () => {
    const flagged = [0, 1, 'TRUE', 'no'].map((flag) => [march(20), march(1), 100, flag]);
    expect((await run(['IsCanceled'], flagged, { status: 'is_canceled' })).bookings).toBe(2);
  });
});

describe('a refund', () => {
  const sales = [
    [march(20), march(1), 100, 'T1', ''],
    [march(20), march(18), 100, 'T2', ''],
  ];
  const refund = (amount: number, day = 19) => [march(20), march(day), amount, 'T1', ''];
  const edges = [30, 7, 0];

  test('reverses the sale of its ticket, also after the flight', async () => {
    expect((await run(['ticket', 'x'], [...sales, refund(-100, 25)], { edges })).column('bookings')).toEqual([
      0, 1,
    ]);
    expect((await run(['remark', 'x'], [...sales, refund(-100)], { edges })).column('bookings')).toEqual([
      1, 0,
    ]);
  });

  test.each(['-$100', '($100.00)', '100-', '−100 USD'])('may be written as %s', async (amount) => {
    expect((await run(['ticket', 'x'], [...sales, refund(0).with(2, amount)])).bookings).toBe(1);
  });

  test('is a cancellation where those have dates', async () => {
    const { column } = await run(['ticket', 'x'], [...sales, refund(-100)], { edges, cancelledOn: 'x' });
    expect([column('bookings'), column('cancellations')]).toEqual([
      [1, 1],
      [0, 1],
    ]);
  });

  test('does not take a second sale when its own is marked as cancelled', async () => {
    const marked = [sales[0].with(4, 'refunded'), sales[1], refund(-100).with(4, 'refunded')];
    expect((await run(['remark', 'x'], marked, { edges, status: 'x' })).column('bookings')).toEqual([0, 1]);
  });

  test('of another amount leaves the sale, and says so', async () => {
    const { bookings, said } = await run(['ticket', 'x'], [...sales, refund(-30)]);
    expect([bookings, said]).toEqual([2, expect.stringContaining('the refunded sale still counts')]);
  });

  test('it is not, if the guest stayed', async () => {
    const { bookings, classes } = await run(['ticket', 'x'], [sales[0], refund(-6).with(4, 'Check-Out')], {
      status: 'x',
    });
    expect([bookings, classes[0].fare]).toEqual([2, 50]);
  });
});

describe('running totals', () => {
  const snapshots = (...totals: [number, number][]) => [
    ['flight', 'days', 'held'],
    ...totals.map(([days, total]) => [march(20), days, total]),
  ];
  const options = { departure: 'flight', lead: 'days', cumulative: 'held' };

  test('end a slice each, in any order of rows, and a fall is cancellations', async () => {
    const { column, sliceEdges } = await imported(snapshots([0, 9], [30, 5], [7, 12]), options);
    expect([sliceEdges, column('bookings'), column('cancellations')]).toEqual([
      [45, 30, 7, 0],
      [5, 7, 0],
      [0, 0, 3],
    ]);
  });

  test('say nothing of the days after the last', async () => {
    expect((await imported(snapshots([30, 5], [7, 12]), options)).column('days_before')).toEqual([45, 30]);
  });

  test('say nothing of the slices that began before the first was taken', async () => {
    const late = [...snapshots([30, 5], [7, 12], [0, 13]), [march(-5), 7, 11], [march(-5), 0, 14]];
    const cut = await imported(late, options);
    expect([cut.column('days_before'), cut.column('bookings')]).toEqual([
      [7, 45, 30, 7],
      [3, 5, 7, 1],
    ]);
  });

  test('of two flights are not mixed up', () =>
    expect(imported(snapshots([7, 5], [7, 12]), options)).rejects.toThrow(/row 3.*second total.*row 2/));
});

test('filters take any letter case, several values, and one another', async () => {
  const rows = ['City,web', 'Resort,web', 'resort,phone', 'Lodge,test'].map((cells) => [
    march(2),
    march(1),
    100,
    cells,
  ]);
  const count = async (...where: string[]) => (await run(['hotel', 'channel'], rows, { where })).bookings;
  expect([
    await count('Hotel=RESORT'),
    await count('hotel=City, Lodge'),
    await count('hotel!=City', 'channel!=test,phone'),
  ]).toEqual([2, 2, 1]);
});

test('two columns name a market, and a check-out date gives the nights', async () => {
  const rows = [
    [march(2), march(1), 300, 'FRA', 'JFK', march(5)],
    [march(2), march(1), 100, 'fra', 'jfk', march(3)],
    [march(2), march(1), 100, 'FRA', 'BOS', march(3)],
  ];
  const { column } = await run(['from', 'to', 'leaves'], rows, {
    marketColumn: 'from,to',
    nights: 'leaves',
    pricePer: 'row',
  });
  expect(column('market')).toEqual(['FRA-BOS', 'FRA-JFK', 'FRA-JFK', 'FRA-JFK']);
  expect([column('bookings'), column('fare')]).toEqual([
    [1, 2, 1, 1],
    [100, 100, 100, 100],
  ]);
});

test('times in UTC count in the given zone, across the change to summer time', async () => {
  // Clocks in Berlin go forward on 29 March, so 22:30 UTC is the same day before that, and the next day after.
  const rows = [
    [march(29), `${march(28)}T22:30:00Z`, 100],
    [march(30), `${march(29)}T22:30:00Z`, 100],
  ];
  const edges = [30, 1, 0];
  const asWritten = await run([], rows, { edges });
  expect([asWritten.column('bookings'), asWritten.said]).toEqual([
    [1, 0, 1, 0],
    expect.stringContaining('`timeZone'),
  ]);
  const local = await run([], rows, { edges, timeZone: 'Europe/Berlin' });
  expect([local.column('bookings'), local.notices]).toEqual([[1, 0, 0, 1], []]);
});

test('a row without a price counts in its class', async () => {
  const rows = [120, 'n/a', '', 80].map((price) => [march(2), march(1), price, 'Y']);
  const { bookings, classes } = await run(['class'], rows, { class: 'class', bands: undefined });
  expect([bookings, classes]).toEqual([4, [{ name: 'Y', fare: 100 }]]);
});

test.each([
  ['from a departure on', (flown: number) => flown >= 21, [200, 200, 400, 400, 400, 400]],
  ['from a day of sale on', (_: number, sold: number) => sold >= 15, [200, 400, 200, 400, 400, 400]],
])('fares that change %s are written as each cell met them', async (_, isDear, fares) => {
  const rows = [19, 20, 21, 22].flatMap((flown) =>
    [10, 8, 7, 5, 0].map((lead) => [
      march(flown),
      march(flown - lead),
      isDear(flown, flown - lead) ? 400 : 200,
      'Y',
    ]),
  );
  const { column } = await run(['class'], rows, { class: 'class', bands: undefined, edges: [30, 7, 0] });
  expect(column('fare').slice(2)).toEqual(fares);
});
