import { describe, expect, test } from 'vitest';
import { importBookings } from '../../../operations/library/import.js';
import { asProposed, BOOKINGS, cells, COLUMNS, date, HEADER, times } from '../../../test/helpers/exports.js';
import { csvOf } from '../../../test/helpers/histories.js';
import { imported, type ImportOptions, PLAIN } from '../../../test/helpers/imports.js';

const LIST = ['flown', 'sold', 'paid'];
const sale = (day: number, ...more: unknown[]) => [date(day), date(Math.min(day, 28) - 1), 100, ...more];

describe('seats', () => {
  test('are those of the latest sale, of the schedule before that, or one number', async () => {
    const rows = [
      [...LIST, 'cap'],
      [date(0), date(-1), 90, 100],
      [date(0), date(-9), 90, 70],
      [date(1), date(0), 90, ''],
      [date(2), date(0), 90, 70],
    ];
    const capacities = async (options: ImportOptions) =>
      (await imported(rows, { ...PLAIN, ...options })).column('capacity');
    expect(await capacities({ capacity: 'cap' })).toEqual([100, '', 70]);
    expect(await capacities({ capacity: 80 })).toEqual([80, 80, 80]);
    expect(
      await capacities({ capacity: 80, schedule: `departure,capacity\n${date(1)},50\n${date(2)},` }),
    ).toEqual([80, 50, 80]);
    await expect(capacities({ capacity: 0 })).rejects.toThrow(
      /`capacity`: must be a column, or a whole number/,
    );
    await expect(capacities({ capacity: 'sold' })).rejects.toThrow(
      /row 2: sold .* must be a whole number of seats/,
    );
  });

  test.each(['capacity', 'Seats', 'Paikat'])(
    'are proposed under %s, and named where they are not read',
    async (heading) => {
      const rows = [
        [...HEADER, 'pax', heading],
        ...BOOKINGS.map((each) => [...cells(each), each.day % 7 ? 2 : 3, each.day % 7 ? 22 : 30]),
      ];
      const { proposed, column } = await asProposed(rows);
      expect([proposed, new Set(column('capacity'))]).toEqual([
        { ...COLUMNS, seats: 'pax', capacity: heading },
        new Set([22, 30]),
      ]);
      expect((await imported(rows, { ...COLUMNS, seats: 'pax' })).warnings).toEqual([
        expect.stringContaining(`\`capacity: ${heading}\``),
      ]);
    },
  );

  test('are not the type of the aircraft', async () => {
    expect(
      (
        await asProposed([
          [...HEADER, 'type'],
          ...BOOKINGS.map((each) => [...cells(each), 319 + (each.day % 2)]),
        ])
      ).proposed,
    ).toEqual(COLUMNS);
  });

  test('that the bookings pass by far get a warning', async () => {
    const warnings = async (capacity: number) =>
      (await imported([HEADER, ...BOOKINGS.map(cells)], { ...COLUMNS, capacity })).warnings;
    expect([await warnings(9), await warnings(5)]).toEqual([
      [],
      [expect.stringMatching(/40 departures: 2025-01-06 has 10 for 5 seats/)],
    ]);
  });

  test.each([
    ['cabin', 'class', 'Y', 'J'],
    ['class', 'rbd', 'Economy', 'Business'],
  ])(
    'of each cabin under %s make a market, whose classes are under %s',
    async (cabin, fareClass, back, front) => {
      const rows = BOOKINGS.map((each) => [
        ...cells(each),
        each.price > 150 ? front : back,
        { 80: 'Q', 120: 'M', 190: 'J' }[each.price],
      ]);
      const { proposed, markets } = await asProposed([[...HEADER, cabin, fareClass], ...rows]);
      expect([proposed, markets!.map(({ classes }) => classes.length)]).toEqual([
        { ...COLUMNS, class: fareClass, marketColumn: cabin },
        [1, 2],
      ]);
    },
  );
});

describe('departures', () => {
  const daily = times(42, (day) => day);
  const thriceAWeek = daily.filter((day) => [0, 2, 4].includes(day % 7));
  const list = (rowsEach = 2, unsold = [36]) => [
    [...LIST, 'route'],
    ...Object.entries({ DAILY: daily, MWF: thriceAWeek }).flatMap(([route, days]) =>
      days.filter((day) => !unsold.includes(day)).flatMap((day) => times(rowsEach, () => sale(day, route))),
    ),
  ];
  const OPTIONS = { ...PLAIN, marketColumn: 'route', asOf: date(27) };
  async function flights(rows: unknown[][], options: ImportOptions) {
    const { column, said } = await imported(rows, { ...OPTIONS, ...options });
    const of = (market: string) => column('departure').filter((_, row) => column('market')[row] === market);
    return { DAILY: of('DAILY'), MWF: of('MWF'), NEW: of('NEW'), said };
  }
  const schedule = (markets: Record<string, number[]>) =>
    csvOf([
      ['Market', 'Departure', 'Capacity'],
      ...Object.entries(markets).flatMap(([name, days]) => days.map((day) => [name, date(day), 70])),
    ]);
  const REAL = { DAILY: daily.map(date), MWF: thriceAWeek.map(date) };

  test.each(['infer', schedule({ daily, MWF: thriceAWeek })])(
    'each real one has a row, sold or not, and no other (%#)',
    async (given) => {
      expect(await flights(list(2, [9, 36, 37, 39]), { schedule: given })).toMatchObject(REAL);
    },
  );

  test('a busy day without a booking did not fly, and a weekday that was withdrawn will not', async () => {
    const { DAILY } = await flights(list(10, [9, 29, 36]), { schedule: 'infer' });
    expect(DAILY).toEqual(daily.filter((day) => day !== 9).map(date));
    const withdrawn = [22, 29, 36];
    expect((await flights(list(10, withdrawn), { schedule: 'infer' })).DAILY).toEqual(
      daily.filter((day) => !withdrawn.includes(day)).map(date),
    );
  });

  test('one on sale without a booking is named, and the usual weekdays are proposed', async () => {
    expect((await flights(list(), {})).said).toMatch(/such as DAILY on 2025-02-11.*`schedule: infer`/);
    expect((await flights(list(), { everyDay: true })).said).toMatch(
      /"MWF" sold on some days of the week only/,
    );
    expect((await asProposed(list())).proposed.schedule).toBe('infer');
    expect((await asProposed(list(2, []))).proposed.schedule).toBeUndefined();
  });

  test('a schedule holds from its first date, and takes in a route that has not sold yet', async () => {
    const found = await flights(list(), {
      schedule: schedule({ DAILY: daily.slice(30).filter((day) => day !== 33), NEW: [40] }),
    });
    expect(found).toMatchObject({
      DAILY: daily.filter((day) => day !== 33).map(date),
      MWF: REAL.MWF,
      NEW: [date(40)],
    });
    expect(found.said).toMatch(
      /Left out 2 rows: its departure is not in the schedule.*The schedule lacks "MWF".*has "NEW" without any booking/s,
    );
  });

  test('a schedule that reaches back before the export adds no empty year', async () => {
    expect(
      await flights(list(), {
        schedule: schedule({ DAILY: times(400, (day) => day - 358), MWF: thriceAWeek }),
      }),
    ).toMatchObject(REAL);
  });

  test.each<[string, RegExp]>([
    ['day,seats\n1,2', /schedule: needs a header row with departure/],
    [`departure,capacity\n${date(0)},many`, /schedule: row 2: capacity "many"/],
    [`departure,capacity\n${date(0)},70\n${date(0)},90`, /row 3: .* differs from the 70/],
    [`departure,market\n${date(0)},OTHER`, /has the markets "OTHER", and the bookings have "DAILY", "MWF"/],
    [`departure\n${date(0)}\n${date(1)}`, /would be left out.*not in the schedule/],
  ])('a wrong schedule is refused (%#)', (given, message) =>
    expect(flights(list(), { schedule: given })).rejects.toThrow(message),
  );
});

describe('availability', () => {
  const OPTIONS = { ...PLAIN, bands: undefined, class: 'class', edges: [10, 5, 0] };
  /** Sales of one departure on day 20, each as its class, the days before, and perhaps its seats and cancellation. */
  const list = (...sales: [string, number, number?, number?][]) => [
    [...LIST, 'class', 'pax', 'lost'],
    ...sales.map(([name, lead, pax = 1, lost]) => [
      date(20),
      date(20 - lead),
      name === 'Y' ? 200 : 80,
      name,
      pax,
      lost === undefined ? '' : date(20 - lost),
    ]),
  ];
  const records = (header: string, ...rows: [number, ...unknown[]][]) =>
    csvOf([
      ['departure', 'date', ...header.split(',')],
      ...rows.map(([lead, ...rest]) => [date(20), date(20 - lead), ...rest]),
    ]);
  const open = async (rows: unknown[][], availability: string, options = {}) =>
    (
      await imported(rows, { ...OPTIONS, seats: 'pax', cancelledOn: 'lost', availability, ...options })
    ).column('open');
  const TWO = list(['Q', 8], ['Y', 3]);

  test('a lowest open class holds from its day until the next row', async () => {
    // Q is open on the days 9 to 7 and on day 2, and Y on all but days 1 and 0.
    const given = records('lowest_open_class', [1, 'closed'], [30, 'q'], [6, 'Y'], [2, 'Q']);
    expect(await open(TWO, given)).toEqual([1, 0.6, 0.6, 0.2]);
    expect((await imported(TWO, { ...OPTIONS, availability: given })).said).toContain(
      'Y was closed 20% of the time, Q was closed 60% of the time',
    );
  });

  test('a limit closes its class when that many are on hand, and a cancellation opens it again', async () => {
    const given = records('class,limit', [30, 'Y', 9], [30, 'Q', 2]);
    // The second sale comes at noon on day 7, and the first is cancelled on day 1.
    expect(await open(list(['Q', 9, 1, 1], ['Y', 7]), given)).toEqual([1, 0.5, 1, 0.4]);
  });

  test('the last seat of a class is open only to those who travel alone', async () => {
    const rows = list(['Q', 9, 1], ['Y', 0, 3]);
    expect((await open(rows, records('class,limit', [30, 'Q', 2])))[1]).toBeCloseTo(
      (0.5 * 0.25 + 4.5 * 0.25) / 5,
      4,
    );
  });

  test('a running slice counts as far as it has run', async () => {
    const rows = list(['Q', 9], ['Y', 8]);
    expect(await open(rows, records('lowest_open_class', [8, 'Y']), { asOf: date(12) })).toEqual([
      1, 0.5, 1, 0,
    ]);
  });

  test('a class that never sold is named with its fare', async () => {
    const given = records('lowest_open_class', [30, 'Q'], [4, 'M']);
    await expect(open(TWO, given)).rejects.toThrow(/availability: row 3: unknown class "M".*`fares`/);
    const { classes, column } = await imported(TWO, { ...OPTIONS, availability: given, fares: 'M=120' });
    expect([classes.map(({ name, fare }) => `${name}=${fare}`), column('open')]).toEqual([
      ['Y=200', 'M=120', 'Q=80'],
      [1, 1, 1, 1, 1, 0],
    ]);
    expect((await imported(TWO, { ...OPTIONS, fares: { M: 120 } })).said).toMatch(
      /"M" never sold.*`availability`/,
    );
  });

  test('departures without a record, and records that do not fit the sales, get a warning', async () => {
    const rows = [...TWO, [date(21), date(20), 80, 'Q', 1, '']];
    const { warnings } = await imported(rows, {
      ...OPTIONS,
      availability: records('lowest_open_class', [30, 'Y']),
    });
    expect(warnings).toEqual([
      expect.stringMatching(/no record .* for 1 of 2 departures/),
      expect.stringMatching(/1 of 3 bookings fall in slices/),
    ]);
    await expect(open(TWO, records('class', [3, 'Y']))).rejects.toThrow(
      /needs the column lowest_open_class, or/,
    );
  });

  test('is proposed and inferred where the cheap class stops at the same load on every departure', async () => {
    const rows = times(60, (day) =>
      times(14 + ((5 * day) % 7), (seat) => [
        date(day),
        date(day - Math.floor((19 - seat) * (0.5 + (day % 5) / 4))),
        ...(seat < 10 && (seat + day) % 4 ? [80, 'Q'] : [200, 'Y']),
      ]),
    ).flat();
    const file = csvOf([[...LIST, 'class'], ...rows]);
    const { preview } = await importBookings(file, { preview: true, capacity: 20 });
    const { header, said } = await imported(file, preview.proposed);
    expect([preview.proposed.availability, header.includes('open'), said]).toEqual([
      'infer',
      true,
      expect.stringMatching(/Availability.*Q .*close/),
    ]);
  });
});

test('the bands that were chosen can be given again, market by market', async () => {
  const rows = (count: number) => [
    [...HEADER, 'route'],
    ...BOOKINGS.slice(0, count).map((each, at) => [
      ...cells({ ...each, price: each.price * (1 + (at % 2)) + at }),
      'AB'[at % 2],
    ]),
  ];
  const options = { ...COLUMNS, marketColumn: 'route' };
  const { markets, bands } = await imported(rows(200), options);
  const marketBands = markets!.map((market) => `${market.name}=${market.bands}`);
  const bandsOf = async (more: object) =>
    (await imported(rows(400), { ...options, ...more })).markets!.map((market) => market.bands);
  expect([bands, await bandsOf({ marketBands })]).toEqual([
    undefined,
    markets!.map((market) => market.bands),
  ]);
  expect(await bandsOf({})).not.toEqual(await bandsOf({ marketBands }));
  expect((await imported([HEADER, ...BOOKINGS.map(cells)], COLUMNS)).bands).toEqual([190, 120, 0]);
});
