import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { answerOf, fareloop, scratchFolder } from '../../test/helpers/command.js';
import { drawSales, historyOfSales, inn } from '../../test/helpers/sales.js';

const doubling = (departure: number) => ({
  ...inn,
  demand: {
    ...inn.demand,
    independent: inn.demand.independent.map((row) => row.map((mean) => (departure > 40 ? 2 : 1) * mean)),
  },
});
const csv = historyOfSales(drawSales(doubling, 80), inn, 60);

function files(history = csv) {
  const folder = scratchFolder();
  const paths = { history: join(folder, 'history.csv'), market: join(folder, 'market.json') };
  writeFileSync(paths.history, history);
  writeFileSync(paths.market, JSON.stringify(inn));
  return paths;
}

test('forecast and estimate say when they found a jump, and how large', async () => {
  const { history, market } = files();
  const options = [history, '--market', market, '--estimator', '{type: ukf, jumps: 0.01}'];
  const { jumps } = await answerOf('forecast', ...options);
  expect(jumps).toMatchObject([{ departure: '41', factor: expect.closeTo(2, 0), fromDays: 30, toDays: 0 }]);
  for (const command of ['forecast', 'estimate'])
    expect((await fareloop(command, ...options)).stdout).toContain(
      `jumped at departure 41 to ${jumps[0].factor.toFixed(2)} times`,
    );
});

test('on threads, many markets get the forecasts and the scores that they get alone', async () => {
  const [header, ...rows] = csv.trim().split('\n');
  const named = (name: string, count?: number) => rows.slice(0, count).map((row) => `${name},${row}`);
  const { history, market } = files([`market,${header}`, ...named('A'), ...named('B', 12)].join('\n'));
  const alone = files().history;
  const { markets } = await answerOf('forecast', history, '--market', market, '--workers', '2');
  expect(markets[0]).toEqual({ market: 'A', ...(await answerOf('forecast', alone, '--market', market)) });
  const options = ['--market', market, '--estimator', 'gamma', '--horizons', '7'];
  expect(await answerOf('backtest', history, ...options, '--workers', '2')).toMatchObject({
    markets: [{ market: 'A', ...(await answerOf('backtest', alone, ...options)) }],
    skipped: [{ name: 'B' }],
  });
});

test('bad input ends with status 2, names the flag, and overwrites nothing', async () => {
  const { history, market } = files();
  for (const [message, ...words] of [
    ['would be overwritten', 'forecast', history, '--market', market, '--csv', history],
    ['--train: 70 leaves nothing', 'backtest', history, '--train', '70'],
    ['--horizons: must be a number', 'backtest', history, '--horizons', '7,soon'],
  ])
    expect(await fareloop(...words)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  expect(readFileSync(history, 'utf8')).toBe(csv);
});

test('controls are written for a network of the fitted markets, and overrides are marked in the table', async () => {
  const { history, market } = files();
  const [network, overrides, controls] = ['net.yaml', 'overrides.csv', 'controls.csv'].map((name) =>
    join(history, '..', name),
  );
  writeFileSync(network, `legs: [{name: L, capacity: 45}]\nmarkets: [{name: ${inn.name}, legs: [L]}]`);
  writeFileSync(overrides, 'from,to,lowest_class\n70,70,Flex');
  const flags = ['--network', network, '--overrides', overrides, '--controls', controls, '--ahead', '2'];
  const { stdout } = await fareloop('forecast', history, '--market', market, ...flags);
  expect(stdout).toMatch(/^70 .*Flex \[1\]$[^]*^\[1\] Overridden: nothing below Flex[^]*^L +61 +45 /m);
  const rows = readFileSync(controls, 'utf8').trim().split('\n');
  expect(rows).toContain(`${inn.name},70,62,Saver,0`);
  // Two days and two classes of 20 departures, of which one leaves on the first day.
  expect(rows).toHaveLength(1 + 2 * (2 * 20 - 1));
});
