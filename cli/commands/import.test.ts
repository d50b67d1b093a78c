import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fareloop, MAIN, scratchFolder, start, startFareloop } from '../../test/helpers/command.js';
import { BOOKINGS, cells, HEADER } from '../../test/helpers/exports.js';
import { csvOf } from '../../test/helpers/histories.js';
import { casePath } from '../../test/helpers/imports.js';
import { shellWord } from '../import-command.js';

const COLUMNS = ['--departure', 'flown', '--booked', 'sold', '--price', 'paid'];
const list = casePath('party-size');

test.each([
  [[list, ...COLUMNS, '--edges', '30,7'], /--edges: must be .* down to 0/],
  [[list, ...COLUMNS, '--bands', 'cheap'], /--bands: must be a number/],
  [[list, ...COLUMNS, '--lead', 'seats'], /--lead: cannot be used with --booked/],
  [[list, '--departure', 'flown', '--price', 'paid'], /needs --booked or --lead/],
  [[list, ...COLUMNS, '--until', '2020-01-01'], /has no row to use.*after 2020-01-01/],
  [
    [casePath('two-digit-year-first'), '--departure', 'flown', '--lead', 'lead', '--price', 'paid'],
    /--dates year-first/,
  ],
  [['nowhere.csv', ...COLUMNS], /nowhere.csv: no such file/],
])('bad input ends with status 2 and leaves the old history as it was (%#)', async (words, message) => {
  const out = join(scratchFolder(), 'history.csv');
  writeFileSync(out, 'old');
  const { status, stdout, stderr } = await fareloop('import', ...words, '--out', out, '--json');
  expect([status, stdout, stderr, readFileSync(out, 'utf8')]).toEqual([
    2,
    '',
    expect.stringMatching(message),
    'old',
  ]);
});

test('needs a file to write, and another than the one that it reads', async () => {
  expect(await fareloop('import', list, ...COLUMNS)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--out: is needed/),
  });
  const copy = join(scratchFolder(), 'bookings.csv');
  writeFileSync(copy, readFileSync(list));
  expect(await fareloop('import', copy, ...COLUMNS, '--out', copy)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/overwritten/),
  });
});

test.each([
  [
    ['import', '--departure', 'date', '--where', 'Pax!=9', '--out', 'history.csv'],
    /no column "date".*Flight Date, Sold On/s,
  ],
  [['import', '--preview'], /Flight Date +Sold On/],
  [['estimate', '--market', 'domestic'], /is a list of bookings, not a history/],
])('%j prints a command that a shell can run', async ([command, ...words], message) => {
  const cwd = scratchFolder();
  writeFileSync(
    join(cwd, "Ann's sales.csv"),
    'Flight Date,Sold On,Paid $(touch made),Pax\n2026-03-02,2026-03-01,90,2\n',
  );
  const { stdout, stderr } = await startFareloop([command, "Ann's sales.csv", ...words], { cwd }).done;
  expect(stdout + stderr).toMatch(message);
  const [, proposal] = /^ {2}fareloop (import .*)$/m.exec(stdout + stderr)!;
  const tried = await start('sh', ['-c', `"$0" "$1" ${proposal} --json`, process.execPath, MAIN], { cwd })
    .done;
  expect(JSON.parse(tried.stdout)).toMatchObject({ rowsUsed: 1, bookings: 2, classes: [{ fare: 90 }] });
  expect(['history.csv', 'made'].map((name) => existsSync(join(cwd, name)))).toEqual([true, false]);
});

test.each([
  ['history.csv', 'history.csv'],
  ['year,month,day', '"year,month,day"'],
  ["C:\\My files\\Ann's.csv", '"C:\\My files\\Ann\'s.csv"'],
  ['status!=void', '"status!=void"'],
  ['@home (2).csv', '"@home (2).csv"'],
])('%s is written alike for sh, cmd.exe and PowerShell', async (text, word) => {
  expect(['linux', 'win32'].map((platform) => shellWord(text, platform))).toEqual([word, word]);
  expect((await start('sh', ['-c', `printf %s ${word}`]).done).stdout).toBe(text);
});

test('a text that double quotes do not protect is quoted for the shell at hand', async () => {
  const text = "it's $HOME";
  expect((await start('sh', ['-c', `printf %s ${shellWord(text, 'linux')}`]).done).stdout).toBe(text);
  expect(shellWord(text, 'win32')).toBe("'it''s $HOME'");
});

test('a refusal offers a command only if it differs from the one that failed', async () => {
  const cwd = scratchFolder();
  writeFileSync(
    join(cwd, 'a.csv'),
    csvOf([
      ['flown', 'name'],
      ['2026-03-02', 'Ann'],
    ]),
  );
  writeFileSync(join(cwd, 'b.csv'), csvOf([HEADER, ...BOOKINGS.map(cells)]));
  const refusal = async (words: string) =>
    (await startFareloop(`import ${words} --out h.csv`.split(' '), { cwd }).done).stderr;
  expect(await refusal('a.csv --departure flown')).toMatch(/needs --booked or --lead.*flown, name\.\n$/);
  expect(await refusal('b.csv --departure booking_date --booked travel_date --price price')).toMatch(
    /Try:\n {2}fareloop import b.csv --departure travel_date --booked booking_date --price price --out h.csv\n$/,
  );
  expect(existsSync(join(cwd, 'h.csv'))).toBe(false);
});

test('reads a schedule and records of availability from files', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'b.csv'), 'flown,sold,paid,class\n2026-03-02,2026-03-01,90,Y\n');
  writeFileSync(join(cwd, 's.csv'), 'departure;capacity\n02.03.2026;70\n03.03.2026;90\n');
  writeFileSync(join(cwd, 'a.csv'), 'departure,date,class,limit\n2026-03-03,2026-01-01,Y,0\n');
  const words = '--class class --edges 7,0 --schedule s.csv --availability a.csv --out h.csv'.split(' ');
  await startFareloop(['import', 'b.csv', ...COLUMNS, ...words], { cwd }).done;
  expect(readFileSync(join(cwd, 'h.csv'), 'utf8')).toBe(
    'departure,days_before,class,bookings,open,fare,capacity\n2026-03-02,7,Y,1,1,90,70\n2026-03-03,7,Y,0,0,90,90\n',
  );
});
