import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { fromRoot, scratchFolder, startFareloop } from '../../test/helpers/command.js';
import { COLUMNS, group, LATER, MONDAY, morningExport, TUESDAY } from '../../test/helpers/morning.js';

const ROUTES = { north: 20, south: 8 };

function desk() {
  const folder = scratchFolder();
  return {
    folder,
    write: (name, text) => writeFileSync(join(folder, name), text),
    read: (name) => readFileSync(join(folder, name), 'utf8'),
    daily: (...words) => startFareloop(['daily', ...words], { cwd: folder }).done,
  };
}

test('one command line serves the first morning, and the next with corrected settings', async () => {
  const { folder, write, read, daily } = desk();
  const words = ['export.csv', '--out', 'desk', '--since', 'desk'];
  write('export.csv', morningExport(MONDAY, ROUTES));
  expect(await daily(...words)).toMatchObject({ status: 0, stdout: expect.stringContaining(MONDAY) });
  expect(readdirSync(join(folder, 'desk')).sort().join(' ')).toBe(
    'changes.csv controls.csv daily.json forecast.csv report.html settings.yaml',
  );

  const corrected = `${read('desk/settings.yaml').replaceAll(/^# (?=markets| )/gm, '')}forecast: { overrides: overrides.csv }\n`;
  write('desk/settings.yaml', corrected);
  write('desk/overrides.csv', `market;from;to;capacity\nsouth;${LATER};${LATER};77\n`);
  write('export.csv', morningExport(TUESDAY, ROUTES, group(25)));
  const { stdout, stderr } = await daily(...words, '--json');
  expect(stderr).not.toContain('fit.capacity');
  const { since, settings, markets } = JSON.parse(stdout);
  expect([since, settings.forecast]).toEqual([MONDAY, { overrides: 'overrides.csv' }]);
  expect(markets[1].departures.find(({ departure }) => departure === LATER).capacity).toBe(77);
  expect(parse(read('desk/changes.csv'), { columns: true })).toContainEqual(
    expect.objectContaining({ market: 'north', departure: LATER, kind: 'bookings' }),
  );
  expect(read('desk/report.html')).toContain(`Changes since ${MONDAY}`);
  expect(read('desk/settings.yaml')).toBe(corrected);
});

test('a folder of format 1 can be compared with', async () => {
  const { folder, write, daily } = desk();
  mkdirSync(join(folder, 'old'));
  copyFileSync(fromRoot('test/fixtures/daily-v1.json'), join(folder, 'old/daily.json'));
  write('export.csv', morningExport(TUESDAY, { north: 20 }, group(25)));
  write('settings.json', JSON.stringify({ import: COLUMNS }));
  const { stdout } = await daily(
    'export.csv',
    '--settings',
    'settings.json',
    '--out',
    'new',
    '--since',
    'old',
  );
  expect(stdout).toMatch(new RegExp(`north +${LATER} +\\d+ +Bookings went from`));
});

test.each([
  [['--settings', 'missing.yaml'], /missing.yaml: no such file/],
  [['--since', 'elsewhere'], /elsewhere: holds no daily.json/],
])('%j is refused before anything is written', async (words, message) => {
  const { folder, write, daily } = desk();
  write('export.csv', morningExport(MONDAY, ROUTES));
  expect(await daily('export.csv', '--out', 'desk', ...words)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(readdirSync(folder)).toEqual(['export.csv']);
});
