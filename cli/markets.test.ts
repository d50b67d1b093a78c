import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFolder } from '../test/helpers/command.js';
import { small } from '../test/helpers/markets.js';
import { openMarkets, writeMarketInto } from './markets.js';

test('a market of any name gets a file of its own, and is found again', async () => {
  const long = '東'.repeat(84);
  const names = [long, `${long}西`, '東'.repeat(83), '/'.repeat(200), '😀'.repeat(90), 'AUX', 'FRA/JFK'];
  const folder = scratchFolder();
  for (const name of names) await writeMarketInto(folder, { ...small, name });
  const markets = await openMarkets(folder);
  for (const name of names) expect((await markets.find(name)).name).toBe(name);
  expect(readdirSync(folder)).toHaveLength(names.length);
  expect(readdirSync(folder)).toEqual(expect.arrayContaining(['%41UX.json', 'FRA%2FJFK.json']));
});
