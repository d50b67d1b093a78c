import { expect, test } from 'vitest';
import { bytesOf } from '../../../test/helpers/histories.js';
import { caseFile, imported, type ImportOptions, PLAIN } from '../../../test/helpers/imports.js';
import { readHistory } from '../../files/history/read.js';

const run = (name: string, options: ImportOptions = {}) => imported(caseFile(name), { ...PLAIN, ...options });
const BY_LEAD = { booked: undefined, lead: 'lead' };

test.each<[string, string, ImportOptions, number[]]>([
  ['cancelled-rows', 'status: status', { status: 'status' }, [2, 2]],
  ['length-of-stay', 'nights: nights', { departure: 'arrival', nights: 'nights' }, [2, 4, 6, 6, 4, 2]],
  ['mixed-currencies', 'where: paid=EUR', { where: ['paid=EUR'] }, [2, 2]],
  ['party-size', 'seats: seats', { seats: 'seats' }, [6, 7, 6]],
  ['routes-merged', 'marketColumn: market', { marketColumn: 'market' }, [2, 2, 2, 2]],
  ['two-flights-a-day', 'marketColumn: flown', { marketColumn: 'flown' }, [2, 2, 2, 2]],
])(
  '%s gets a notice that names `%s`, which gives the right counts',
  async (name, advice, options, counts) => {
    const { departure = 'flown' } = options;
    expect((await run(name, { departure })).said).toContain(`\`${advice}\``);
    const mended = await run(name, options);
    expect(mended.column('bookings')).toEqual(counts);
    expect(mended.said).not.toContain(advice);
  },
);

test('prices are those of one seat, one currency and one market', async () => {
  expect((await run('party-size', { seats: 'seats' })).said).toContain('`pricePer: row`');
  expect((await run('party-size', { seats: 'seats', pricePer: 'row' })).classes[0].fare).toBe(100);
  expect((await run('mixed-currencies')).said).toContain('"EUR", "NOK", "INR"');
  expect((await run('mixed-currencies', { where: ['paid=EUR'] })).classes[0].fare).toBe(100);
  expect((await run('routes-merged', { marketColumn: 'market' })).markets).toMatchObject([
    { name: 'AAA-BBB', classes: [{ fare: 100 }] },
    { name: 'AAA-CCC', classes: [{ fare: 400 }] },
  ]);
});

test.each<[string, ImportOptions, string[]]>([
  [
    'date-in-three-columns',
    { ...BY_LEAD, departure: 'year,month,day' },
    ['03-30', '03-31', '04-01', '04-30'],
  ],
  [
    'date-in-three-columns',
    { ...BY_LEAD, departure: ['year', 'month', 'day'] },
    ['03-30', '03-31', '04-01', '04-30'],
  ],
  ['italian-months', {}, ['01-12', '02-13', '03-14', '05-15', '06-16']],
  ['two-digit-year-first', { ...BY_LEAD, dates: 'year-first' }, ['03-14', '03-15', '03-16', '03-17']],
])('%s has its departures', async (name, options, days) => {
  expect((await run(name, options)).column('departure')).toEqual(days.map((day) => `2026-${day}`));
});

test('two-digit-year-first gets a question', () =>
  expect(run('two-digit-year-first', BY_LEAD)).rejects.toThrow(
    /2014-03-26 or 2026-03-14.*`dates: year-first`/,
  ));

test('the day of a month alone is not taken for numbered departures in silence', async () => {
  expect((await run('date-in-three-columns', { ...BY_LEAD, departure: 'day' })).said).toContain(
    '`departure: year,month,day`',
  );
});

test('export-starts-by-booking-date leaves the early slices unobserved', async () => {
  const edges = [14, 7, 3, 0];
  expect((await run('export-starts-by-booking-date', { edges })).said).toContain('`from: 2026-03-02`');
  const { history } = await run('export-starts-by-booking-date', { edges, from: '2026-03-02' });
  const { departures } = await readHistory(bytesOf(history), {
    classes: [{ name: 'from 0', fare: 100 }],
    sliceEdges: edges,
  });
  const observed = [0, 1, 2].map((slice) =>
    departures.filter(({ open }) => open[slice]).map(({ bookings }) => bookings[slice]),
  );
  expect(observed).toEqual([3, 10, 14].map((length) => Array(length).fill(1)));
});

test('no-price-column makes a history without fares', async () => {
  const { header, bookings } = await run('no-price-column', {
    price: undefined,
    bands: undefined,
    class: 'class',
  });
  expect([header, bookings]).toEqual([['departure', 'days_before', 'class', 'bookings'], 4]);
});

test('refund-rows loses the sale that was refunded', async () => {
  expect((await run('refund-rows')).column('bookings')).toEqual([2]);
});

test("time-zones counts days on the departure's clock", async () => {
  const { column, rowsUsed } = await run('time-zones', { edges: [30, 1, 0] });
  expect([rowsUsed, ...column('bookings')]).toEqual([3, 1, 1, 0, 1]);
});

test('cumulative-snapshots becomes the bookings of each slice', async () => {
  const { column, sliceEdges } = await imported(caseFile('cumulative-snapshots', 'history.csv'), {
    departure: 'departure',
    lead: 'days_before',
    class: 'class',
    price: 'fare',
    cumulative: 'bookings',
  });
  expect([sliceEdges, column('bookings').slice(0, 6)]).toEqual([
    [30, 14, 3, 0],
    [10, 10, 10, 11, 10, 10],
  ]);
});
