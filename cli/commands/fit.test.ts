import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fareloop, scratchFolder } from '../../test/helpers/command.js';
import { csvOf, rowsOf, smallCsv } from '../../test/helpers/histories.js';
import { casePath } from '../../test/helpers/imports.js';

test('many markets are fitted on threads into a folder, and go on to a safe plan', async () => {
  const folder = scratchFolder();
  const [history, markets, today] = ['routes.csv', 'markets', 'today'].map((name) => join(folder, name));
  const [header, ...rows] = rowsOf(smallCsv);
  const named = (name: string, length = Infinity) => rows.slice(0, length).map((row) => [...row, name]);
  writeFileSync(
    history,
    csvOf([[...header, 'market'], ...named('FRA/JFK'), ...named('new', 12), ...named('FRA-LHR')]),
  );
  const fitted = await fareloop(
    'fit',
    history,
    '--fares',
    'Y=400,B=300,M=200,H=120',
    '--capacity',
    '30',
    '--workers',
    '2',
    '--out',
    markets,
  );
  expect(fitted).toMatchObject({ status: 0, stderr: expect.stringContaining('Left out the market "new"') });
  expect(readdirSync(markets)).toEqual(['FRA%2FJFK.json', 'FRA-LHR.json']);
  expect(
    (await fareloop('estimate', history, '--market', markets, '--workers', '1', '--out', today)).status,
  ).toBe(0);
  const { stdout } = await fareloop('optimize', '--market', join(today, 'FRA-LHR.json'));
  expect(stdout).toMatch(/under the safe plan.*likely range/s);
});

test('a wrong flag is named as a flag, and leaves the old market as it was', async () => {
  const out = join(scratchFolder(), 'market.json');
  writeFileSync(out, 'old');
  const { status, stderr } = await fareloop(
    'fit',
    casePath('holiday-spike', 'history.csv'),
    '--special-dates',
    'Easter',
    '--out',
    out,
  );
  expect([status, readFileSync(out, 'utf8')]).toEqual([2, 'old']);
  expect(stderr).toContain('--special-dates: "Easter" is not a date');
});

test("optimize labels an average day's table, and needs a market", async () => {
  const market = casePath('bid-prices-by-weekday', 'market.json');
  expect((await fareloop('optimize', '--market', market)).stdout).toMatch(/on an average day: 3015 .--date/);
  expect(await fareloop('optimize')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--market: is missing'),
  });
});
