import { describe, expect, test } from 'vitest';
import { bytesOf, csvOf, rowsOf, smallCsv, workbookOf } from '../../../test/helpers/histories.js';
import { small } from '../../../test/helpers/markets.js';
import { InputError } from '../../support/input-error.js';
import { readHistory } from './read.js';
import { writeHistory } from './write.js';

const read = (file: string | Uint8Array, options = {}, market = small) =>
  readHistory(typeof file === 'string' ? bytesOf(file) : file, market, { source: 'h.csv', ...options });
const clean = await read(smallCsv);
const [header, ...body] = rowsOf(smallCsv);
const withColumn = (column: number, change: (text: string) => string, head = header) => [
  head,
  ...body.map((row) => row.with(column, change(row[column]))),
];
const withCell = (row: number, column: number, text: string) =>
  csvOf([header, ...body.with(row - 2, body[row - 2].with(column, text))]);
const dated = (pattern: string) => csvOf(withColumn(0, (date) => date.replace(/(\d+)-(\d+)-(\d+)/, pattern)));
const percent = (share: string) => (100 * Number(share)).toFixed(2);

test('lays out cells by slice and class, and derives the lowest open class', () => {
  const [first] = clean.departures;
  expect(first.label).toBe('2026-03-02');
  expect([...first.bookings.subarray(0, 4)]).toEqual([0, 3, 8, 0]);
  expect([...first.lowest.subarray(0, 4)]).toEqual([0, 0, 1, 0]);
});

test.each(
  Object.entries({
    'a byte-order mark': `\uFEFF${smallCsv}`,
    'UTF-16 with tabs': Buffer.from(`\uFEFF${csvOf([header, ...body], '\t')}`, 'utf16le'),
    'old Mac line ends': smallCsv.replaceAll(/\r?\n/g, '\r'),
    'semicolons and decimal commas': csvOf(
      withColumn(4, (share) => share.replace('.', ',')),
      ';',
    ),
    'other letter case and spaces': csvOf(
      withColumn(2, (name) => ` ${name.toLowerCase()} `, [
        'Departure ',
        'Days Before',
        'CLASS',
        'bookings',
        'Open',
      ]),
    ),
    'a title, extra columns and empty rows': csvOf([
      ['Bookings; "March'],
      [],
      ...[header, ...body].map((row) => ['x', ...row, '']),
      [',,,'],
    ]),
    'rows in any order': csvOf([header, ...body.toReversed()]),
    'two exports in one file': csvOf([header, ...body.toSpliced(12, 0, header)]),
    percentages: csvOf(withColumn(4, (share) => `${percent(share)} %`)),
    'a heading with a percent sign': csvOf(withColumn(4, percent, header.with(4, 'open (%)'))),
    'dates with dots': dated('$3.$2.$1'),
    "a spreadsheet's serial dates": csvOf(
      withColumn(0, (date) => String(Date.parse(date) / 86_400_000 + 25_569)),
    ),
    'the second sheet of a workbook': workbookOf({
      Notes: [['Read me']],
      Data: [['Title'], header, ...body],
    }),
  }),
)('gives the same departures for %s', async (_, file) => {
  expect((await read(file)).departures).toEqual(clean.departures);
});

test('reads class names in Windows-1252, and those that it wrote as guarded text', async () => {
  const market = {
    ...small,
    classes: small.classes.map((fareClass, index) => ({
      ...fareClass,
      name: ['€É', '=B', '+M', 'a,"b"'][index],
    })),
  };
  const text = [...writeHistory(clean, market)].join('');
  expect(
    (await read(Buffer.from(text.replaceAll('€', '\x80'), 'latin1'), {}, market)).departures,
  ).toMatchObject(clean.departures);
});

test('sorts numbered departures by number', async () => {
  const { departures } = await read(
    csvOf([header, ...[10, 9, 100].map((number) => [number, 151, 'Y', 1, 1])]),
  );
  expect(departures.map(({ label }) => label)).toEqual(['9', '10', '100']);
});

test('asks for the order of ambiguous dates, and takes it', async () => {
  const file = csvOf([header, ['03/04/2026', 151, 'Y', 1, 1]]);
  await expect(read(file)).rejects.toThrow(/row 2.*2026-04-03 or 2026-03-04.*`dates: day-first`/);
  expect((await read(file, { dates: 'month-first' })).departures[0].label).toBe('2026-03-04');
});

describe('says what it leaves out', () => {
  test('bookings in a closed class', async () => {
    const { departures, notices } = await read(withCell(5, 3, '4'));
    expect(departures).toMatchObject(clean.departures);
    expect(departures[0].allBookings![3]).toBe(4);
    expect(notices[0]).toMatch(/^Warning.*4 bookings in closed classes.*row 5/);
  });

  test('a missing row, whose class still undercuts the others where all count as open', async () => {
    const { departures, notices } = await read(
      csvOf([header, ...body.toSpliced(3, 1)].map((row) => row.slice(0, 4))),
    );
    expect([...departures[0].open.subarray(0, 4), ...departures[0].lowest.subarray(0, 4)]).toEqual([
      1, 1, 1, 0, 0, 0, 0, 0,
    ]);
    expect(notices).toEqual([
      expect.stringMatching(/does not say when classes were closed/),
      expect.stringMatching(/No row for 1 cell/),
    ]);
  });
});

test.each([
  [withCell(7, 2, 'Q'), /h.csv: row 7: unknown class "Q".*Y, B, M, H/],
  [withCell(9, 3, '-1'), /row 9: bookings "-1" must be a whole number/],
  [withCell(4, 4, '1.2'), /row 4: open "1.2" must be a share from 0 to 1/],
  [withCell(3, 2, 'Y'), /row 3: .*repeats the cell of row 2/],
  [withCell(6, 1, '100'), /row 6: days_before "100" .*151, 102, 94/],
  [withCell(8, 0, '17'), /row 8: departure "17" must be a date/],
  [withCell(8, 4, '0,5'), /row 8: has 6 fields and the header 5/],
  [withCell(8, 2, '"M'), /row 8: opens a quote/],
  [smallCsv.replace('bookings', 'bokings'), /"bookings"; did you mean "bokings"/],
  [smallCsv.replace('open', 'Class'), /columns 3 and 5 are both "class"/],
  [csvOf([['market', ...header], ...body.map((row, index) => [index % 2, ...row])]), /has 2 markets/],
  [csvOf([header]), /no rows below its header/],
  ['', /is empty/],
  [workbookOf({ Data: [header] }).subarray(0, 200), /no readable .xlsx/],
  [workbookOf({ Data: [header] }, 1e9), /unpacks to more than the limit/],
])('refuses a wrong file by naming the cause (%#)', async (file, message) => {
  const error = await read(file).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test('refuses more departures than its host allows', async () => {
  await expect(read(smallCsv, { maxDepartures: 5 })).rejects.toThrow(/more departures than the limit of 5/);
});
