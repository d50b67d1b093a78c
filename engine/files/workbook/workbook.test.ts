import { readFileSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { fromRoot } from '../../../test/helpers/command.js';
import { asProposed } from '../../../test/helpers/exports.js';
import { bytesOf, csvOf, rowsOf, workbookOf } from '../../../test/helpers/histories.js';
import { caseFile, imported, PLAIN } from '../../../test/helpers/imports.js';
import { small } from '../../../test/helpers/markets.js';
import { parseMarket } from '../../model/market.js';
import { readHistory } from '../history/read.js';
import { numberText, readFormats } from './formats.js';

const reference = (name: string) => readFileSync(fromRoot(`test/reference/domestic/${name}`), 'utf8');
const domestic = parseMarket(JSON.parse(reference('market.json')));
const readCase = (name: string) => readHistory(caseFile('workbooks', name), domestic);
const HEADER = ['departure', 'days_before', 'class', 'bookings'];
const readRow = (...cells: string[]) => readHistory(workbookOf({ Data: [HEADER, cells] }), small);
const savedByLibreOffice = readFileSync(fromRoot('test/fixtures/libreoffice/sheets.xlsx'));

afterEach(() => vi.unstubAllEnvs());

test('a workbook holds what the same table holds as CSV', async () => {
  const rows = rowsOf(reference('history.csv')).slice(0, 1000);
  expect(await readHistory(workbookOf({ Data: rows }), domestic)).toEqual(
    await readHistory(bytesOf(csvOf(rows)), domestic),
  );
});

test.each([
  ['d1904-true.xlsx', 'UTC'],
  ['iso.xlsx', 'Europe/Berlin'],
  ['iso.xlsx', 'America/Los_Angeles'],
])('the dates of %s are right in %s', async (name, zone) => {
  vi.stubEnv('TZ', zone);
  const { departures } = await readCase(name);
  expect(departures.map(({ label }) => label)).toEqual(['2026-03-02', '2026-03-09']);
  expect(departures).toEqual((await readCase('good.xlsx')).departures);
});

test('formulas without values and error cells are named', async () => {
  await expect(readCase('formula-open.xlsx')).rejects.toThrow(
    /row 2: open is a formula without a stored value/,
  );
  await expect(readRow('1', '151', 'Y', 't="e"><f>1/0</f><v>#DIV/0!</v>')).rejects.toThrow(
    /row 2: bookings "#DIV\/0!" is a spreadsheet's error value/,
  );
  await expect(readRow('1', '151', 't="e"><v>#N/A</v>', '1')).rejects.toThrow(
    /class "#N\/A" is a spreadsheet's error/,
  );
});

test('text is read across its runs and escapes, without its guide to pronunciation', async () => {
  const name = 't="inlineStr"><is><r><t>_x0020_</t></r><r><t>&#66;</t></r><rPh><t>bee</t></rPh></is>';
  const { departures } = await readRow('1', '151', name, '><f>1+2</f><v>3</v>');
  expect([...departures[0].bookings.subarray(0, 3)]).toEqual([0, 3, 0]);
});

test('a file that unpacks to more than it states is refused', async () => {
  await expect(
    readHistory(workbookOf({ Data: [HEADER, ['1', '151', 'Y', '1']] }, 300), small),
  ).rejects.toThrow(/no readable .xlsx/);
});

test.each([
  ['yyyy\\-mm\\-dd', 'date'],
  ['[$-409]d\\-mmm\\-yy;@', 'date'],
  ['dd.mm.yyyy hh:mm:ss.000', 'date and time'],
  ['h:mm AM/PM', 'time'],
  ['[h]:mm:ss', 'time'],
  ['General', 'number'],
  ['0 &quot;days&quot;', 'number'],
  ['#,##0.00\\ [$MAD];[Red]-0', 'number'],
  ['0.0%', 'percent'],
])('the format %s shows a %s', (code, format) => {
  const styles = `<s><numFmt numFmtId="164" formatCode="${code}"/><cellXfs><xf numFmtId="164"/></cellXfs></s>`;
  expect(readFormats([styles])).toEqual([format]);
});

test('a time just short of midnight is the next day', () => {
  expect(['46082.9999999999', '46083.75'].map((stored) => numberText(stored, 'date', false))).toEqual([
    '2026-03-02',
    '2026-03-02 18:00:00',
  ]);
});

test("LibreOffice's dates from 1904, times, formulas, truth values and errors are read", async () => {
  const { column, classes, said } = await imported(savedByLibreOffice, {
    ...PLAIN,
    edges: [30, 7, 0],
    status: 'cancelled',
    marketColumn: 'flown',
  });
  expect(column('market')).toEqual(['07:00', '07:00', '18:30', '18:30']);
  expect(new Set(column('departure'))).toEqual(new Set(['2026-03-02']));
  expect([column('bookings'), column('fare'), classes]).toEqual([
    [1, 0, 0, 1],
    [120.5, 120.5, 80, 80],
    [{ name: 'from 0' }],
  ]);
  expect(said).toMatch(/paid is a spreadsheet's error value, such as "#DIV\/0!" \(first in row 7\)/);
});

test("LibreOffice's percentages are not divided twice", async () => {
  const [{ label, bookings, open }] = (await readHistory(savedByLibreOffice, small)).departures;
  expect([label, ...bookings.subarray(0, 2), ...open.subarray(0, 2)]).toEqual(['2026-03-02', 3, 4, 1, 0.25]);
});

describe('workbooks as other programs write them', () => {
  const COLUMNS = { departure: 'departure', booked: 'booked', price: 'price' };
  const run = (name: string, options = {}) =>
    imported(caseFile('workbooks', name), { ...COLUMNS, ...options });

  test.each<[string, object]>([
    ['hidden-sheet-first.xlsx', {}],
    ['workbook2-part-name.xlsx', {}],
    ['dot-relative-target.xlsx', {}],
    ['date1904-unformatted.xlsx', {}],
    ['formula-true-zero.xlsx', { booked: undefined, lead: 'lead' }],
  ])('%s has 60 bookings from 2 March 2026', async (name, options) => {
    expect(await run(name, options)).toMatchObject({ bookings: 60, first: '2026-03-02' });
  });

  test('a hidden sheet is read by its name, and a preview names the one that it read', async () => {
    expect((await run('hidden-sheet-first.xlsx', { sheet: 'old 2024' })).first).toMatch(/^2024/);
    await expect(run('hidden-sheet-first.xlsx', { sheet: 'None' })).rejects.toThrow(
      /Known: Old 2024, Bookings/,
    );
    expect((await asProposed(caseFile('workbooks', 'hidden-sheet-first.xlsx'))).proposed.sheet).toBe(
      'Bookings',
    );
  });

  test('midnight is a time like any other', async () => {
    for (const options of [{}, { marketColumn: 'departure' }]) {
      const [book, text] = await Promise.all(
        ['xlsx', 'csv'].map((kind) => run(`midnight-datetime.${kind}`, options)),
      );
      expect([book.history, book.notices]).toEqual([text.history, text.notices]);
    }
    expect((await run('midnight-time.xlsx', { marketColumn: 'time' })).markets).toMatchObject([
      { name: '00:00' },
      { name: '18:30' },
    ]);
  });

  test('a cell that changed after saving is found by the checksum', () =>
    expect(run('damaged.xlsx', { departure: 'flown', booked: 'sold', price: 'paid' })).rejects.toThrow(
      /checksum is wrong/,
    ));
});
