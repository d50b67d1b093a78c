import { describe, expect, test } from 'vitest';
import { Random, randomKey } from '../../../kernels/random.js';
import { importBookings } from '../../../operations/library/import.js';
import { csvOf } from '../../../test/helpers/histories.js';
import { caseFile, imported, type ImportOptions, PLAIN } from '../../../test/helpers/imports.js';

const march = (day: number) => new Date(Date.UTC(2026, 2, day)).toISOString().slice(0, 10);

/** An ordinary list with further columns, whose values take turns. */
function listWith(columns: Record<string, unknown[]>, length = 12) {
  const more = (row: number) => Object.values(columns).map((values) => values[row % values.length]);
  const rows = Array.from({ length }, (_, row) => [march(2), march(2 - (row % 3)), 100, ...more(row)]);
  return [['flown', 'sold', 'paid', ...Object.keys(columns)], ...rows];
}
const said = async (rows: unknown[][], options: ImportOptions = {}) =>
  (await imported(rows, { ...PLAIN, ...options })).said;

test.each<[Record<string, unknown[]>, string]>([
  [{ is_canceled: [0, 1] }, 'status: is_canceled'],
  [{ Outcome: ['ok', 'No Show'] }, 'status: Outcome'],
  [{ 'Booking Status': ['A', 'C'] }, 'status: Booking_Status'],
  [{ cancellation_date: ['', march(2)] }, 'cancelledOn: cancellation_date'],
  [{ PAX: [1, 2] }, 'seats: PAX'],
  [{ num_passengers: [1, 2] }, 'seats: num_passengers'],
  [{ reserve_visitors: [2, 4] }, 'seats: reserve_visitors'],
  [{ adults: [1, 2], children: [0, 1] }, 'seats: adults,children'],
  [{ 'Rooms On Hand': [3, 9] }, 'cumulative: Rooms_On_Hand'],
  [{ LOS: [1, 3] }, 'nights: LOS'],
  [
    { no_of_weekend_nights: [0, 1], no_of_week_nights: [1, 1] },
    'nights: no_of_weekend_nights,no_of_week_nights',
  ],
  [{ checkout_date: [march(3), march(5)] }, 'nights: checkout_date'],
  [{ property_id: [16_558, 17_559] }, 'marketColumn: property_id'],
  [{ air_store_id: ['a', 'b'] }, 'marketColumn: air_store_id'],
  [{ Origin: ['FRA'], Destination: ['JFK', 'BOS'] }, 'marketColumn: Origin,Destination'],
  [{ trip: ['FRA-JFK', 'FRA-BOS'] }, 'marketColumn: trip'],
  [{ flight_no: ['LH400', 'LH404'] }, 'marketColumn: flight_no'],
  [{ departure_time: ['07:00', '18:30'] }, 'marketColumn: departure_time'],
  [{ Currency: ['EUR', 'USD'] }, 'where: Currency=EUR'],
])('the columns %j get a notice that names `%s`', async (columns, advice) => {
  expect(await said(listWith(columns))).toContain(`\`${advice}\``);
});

test('columns that only look alike get none', async () => {
  const harmless = {
    status: ['confirmed', 'flown'],
    seats: [1],
    nights: [1],
    seat: [12, 14],
    seat_number: [3, 4],
    adults: [1, 2],
    route: ['FRA-JFK', 'fra-jfk', ''],
    currency: ['EUR', '€'],
    market_segment: ['Direct', 'Corporate'],
    country_of_origin: ['DE', 'FR'],
    previous_cancellations: [0, 1],
    cancellation_policy: ['Free cancellation', 'Non-refundable'],
    deposit_type: ['No Deposit', 'Non Refund', 'Refundable'],
    loyalty_status: ['Gold', 'Silver'],
    state: ['NY', 'CA'],
    cancelled_on: [''],
    ticket: [220_001, 220_002],
  };
  expect(await said(listWith(harmless))).toBe('');
});

test('the size of the aircraft is no party', async () => {
  expect(await said(listWith({ seats: [180] }))).toBe('');
});

test('a notice goes by the whole file, and only by the rows in use', async () => {
  const late = (usual: string, last: string) => [...Array(4999).fill(usual), last];
  const rows = listWith({ result: late('fine', 'cancelled'), hotel: late('Resort', 'City') }, 5000);
  expect(await said(rows)).toMatch(/`status: result`.*\n.*`marketColumn: hotel`/);
  expect(await said(rows, { where: ['hotel=Resort'] })).toMatch(/^Left out 1 row[^\n]*$/);
});

test('unreadable rows come first, with their share and cause, unless they are few', async () => {
  const rows = (length: number) => [
    ...listWith({ pax: [2] }, length),
    ['soon', march(1), 100, 1],
    [march(2), march(1), '#N/A', 1],
    ['later', march(1), 100, 1],
  ];
  expect(await said(rows(7))).toMatch(
    /^Warning: 3 of 10 rows \(30%\) cannot be read.*flown is no date, such as "soon"/,
  );
  expect(await said(rows(300))).not.toMatch(/cannot be read/);
});

test('dates of cancellation that no status bears out are not passed over in silence', async () => {
  const rows = listWith({ status: [''], cancelled_on: ['', march(2)] });
  expect(await said(rows, { status: 'status', cancelledOn: 'cancelled_on' })).toMatch(
    /No row is cancelled by status/,
  );
});

test('one dear party does not make the prices totals', async () => {
  const rows = [
    [1200, 1],
    [80, 2],
    [90, 1],
    [1100, 3],
    [70, 1],
  ].map((cells) => [march(2), march(2), ...cells]);
  expect(await said([['flown', 'sold', 'paid', 'seats'], ...rows], { seats: 'seats' })).toBe('');
});

test('classes that differ by punctuation are named', async () => {
  expect(await said(listWith({ class: ['Y', 'M', 'Y.'] }), { class: 'class', bands: undefined })).toMatch(
    /"Y" and "Y\." differ only/,
  );
});

test('of random exports, those cut at a day of sale are noticed, and those cut at a departure are not', async () => {
  const noticed = { whole: 0, cut: 0 };
  for (let seed = 0; seed < 20; seed++) {
    const random = new Random(randomKey('exports', seed));
    // Demand grows from 2 to 11 a day, which must not pass for a cut.
    const sales = Array.from({ length: 90 }, (_, day) =>
      Array.from({ length: 2 + Math.floor(day / 9) }, () => [
        day,
        day - Math.floor(15 * random.exponential()),
      ]),
    ).flat();
    for (const kind of ['whole', 'cut'] as const) {
      const rows = sales
        .filter(([, sold]) => kind === 'whole' || sold >= 0)
        .map((days) => [...days.map(march), 100]);
      noticed[kind] += Number(
        (await said([['flown', 'sold', 'paid'], ...rows], { edges: undefined })).includes('`from:'),
      );
    }
  }
  expect(noticed).toEqual({ whole: 0, cut: 20 });
});

describe('a preview', () => {
  const preview = async (file: string | Uint8Array, options = {}) =>
    (await importBookings(file, { ...options, preview: true })).preview;

  test.each<[string, object]>([
    [
      'Umsatz März\n\nPNR;Buchungsdatum;Abflug;Klasse;Preis (€);Anzahl\nAB1;01.03.2026;02.03.2026;Y;120,50;1\nAB2;02.03.2026;02.03.2026;M;80;1\n',
      { departure: 'Abflug', booked: 'Buchungsdatum', price: 'Preis (€)', class: 'Klasse', seats: 'Anzahl' },
    ],
    [
      'DepartureDate,ArrivalDate,CreatedAt,Rate\n2026-03-05,2026-03-02,2026-03-01,90\n2026-03-04,2026-03-02,2026-03-02,90\n',
      {
        departure: 'ArrivalDate',
        booked: 'CreatedAt',
        price: 'Rate',
        nights: 'DepartureDate',
        until: '2026-03-02',
      },
    ],
    [
      'a\tb\tc\n2026-03-02\t2026-03-01\t$90\n2026-03-02\t2026-03-02\t$80\n',
      { departure: 'a', booked: 'b', price: 'c' },
    ],
    [
      'lead_time,arrival_year,arrival_month,arrival_date,avg_price_per_room,booking_status\n0,2018,10,2,65,Not_Canceled\n5,2018,10,2,106.68,Canceled\n',
      {
        departure: 'arrival_year,arrival_month,arrival_date',
        lead: 'lead_time',
        price: 'avg_price_per_room',
        status: 'booking_status',
      },
    ],
    [
      'flown,sold,paid,route\n2026-03-02,2026-03-02,90,A\n2026-03-09,2026-03-01,90,B\n',
      { departure: 'flown', booked: 'sold', price: 'paid', marketColumn: 'route', asOf: '2026-03-02' },
    ],
  ])('proposes options that import the file (%#)', async (file, expected) => {
    const { proposed, missing } = await preview(file);
    expect([proposed, missing]).toEqual([expected, []]);
    expect((await importBookings(file, proposed)).rows).toBe(2);
  });

  test('shows the first rows, and says what it could not find or settle', async () => {
    expect(await preview(csvOf([['name', 'paid'], ...Array(30).fill(['Ann', 5])]))).toEqual({
      kind: 'bookings',
      columns: ['name', 'paid'],
      rows: Array(10).fill(['Ann', '5']),
      proposed: { price: 'paid' },
      missing: ['departure', 'booked'],
    });
    expect((await importBookings(caseFile('two-digit-year-first'), { preview: true })).notices).toEqual([
      expect.stringMatching(/ambiguous/),
    ]);
    expect((await preview(caseFile('cumulative-snapshots', 'history.csv'))).kind).toBe('history');
  });

  test("keeps the user's own choice", async () => {
    const { proposed } = await preview(caseFile('party-size'), { lead: 'seats' });
    expect([proposed.lead, proposed.booked]).toEqual(['seats', undefined]);
  });
});

test('an import stops when it is asked to', async () => {
  const stop = new AbortController();
  const options = { ...PLAIN, signal: stop.signal, onProgress: () => stop.abort(new Error('enough')) };
  await expect(importBookings(csvOf(listWith({}, 10_000)), options)).rejects.toThrow('enough');
});
