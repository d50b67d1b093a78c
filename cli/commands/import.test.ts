import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fareloop, MAIN, scratchFolder, start, startFareloop } from '../../test/helpers/command.js';
import { casePath } from '../../test/helpers/imports.js';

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
