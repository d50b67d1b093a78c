import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { estimate, optimize, simulate } from '../../index.js';
import { answerOf, fareloop, scratchFolder } from '../../test/helpers/command.js';
import { examples } from '../../test/helpers/docs.js';
import { small } from '../../test/helpers/markets.js';
import { twoLegs } from '../../test/helpers/networks.js';

function folderWith(files: Record<string, unknown>) {
  const folder = scratchFolder();
  for (const [name, value] of Object.entries(files))
    writeFileSync(join(folder, name), typeof value === 'string' ? value : JSON.stringify(value));
  return (name: string) => join(folder, name);
}

const network = twoLegs([30, 25]);
const byPath = {
  ...network,
  markets: network.markets.map((entry) =>
    entry.market === small ? { ...entry, market: 'small.json' } : entry,
  ),
};

test("the manual's first example prints what it shows, and its file is a network", async () => {
  const { stdout } = await fareloop(...examples('docs/networks.md', 'sh')[0].trim().split(' ').slice(1));
  expect(stdout).toBe(examples('docs/networks.md', 'text')[0]);
  expect((await optimize(examples('docs/networks.md', 'yaml')[0], { control: 'lp' })).legs).toHaveLength(2);
});

test('simulate, estimate and optimize go on from each other, as they do in the library', async () => {
  const at = folderWith({ 'network.json': byPath, 'small.json': small });
  await answerOf(
    'simulate',
    '--network',
    at('network.json'),
    '--departures',
    '20',
    '--out',
    at('history.csv'),
    '--bookings',
    at('bookings.csv'),
  );
  const history = await simulate(network, { departures: 20 });
  expect(readFileSync(at('history.csv'), 'utf8')).toBe(history);
  const sold = readFileSync(at('bookings.csv'), 'utf8').trim().split('\n');
  expect(new Set(sold.slice(1).map((row) => row.split(',')[0]))).toEqual(
    new Set(['first', 'second', 'through']),
  );

  const { updatedNetwork } = await estimate(history, network, { include: ['updatedMarket'] });
  const expected = await optimize(updatedNetwork!, { bare: true });
  expect(expected.upperBound).not.toBe((await optimize(network)).upperBound);
  for (const [out, written] of [
    ['today', 'today/network.json'],
    ['today.json', 'today.json'],
  ]) {
    await answerOf(
      'estimate',
      at('history.csv'),
      '--network',
      at('network.json'),
      '--out',
      at(out),
      '--workers',
      '1',
    );
    expect(await answerOf('optimize', '--network', at(written), '--bare')).toEqual(expected);
  }
});

test('estimate merges the markets that are alike, and no others', async () => {
  const history = await simulate('connection', { departures: 20 });
  const notices: string[] = [];
  const alone = await estimate(history, 'connection');
  const merged = await estimate(history, 'connection', {
    cluster: true,
    onNotice: (notice) => notices.push(notice),
  });
  expect(notices).toContain('Merged as alike: A-B, B-C.');
  expect(merged.markets[2]).toEqual(alone.markets[2]);
  expect(merged.markets[1].sd!.elasticity[1]).toBeLessThan(alone.markets[1].sd!.elasticity[1]);
});

test("a problem in Topaloglu's format is optimized and simulated", async () => {
  // One seat, a sure request at 10, and then one at 100 with a chance of a half.
  const at = folderWith({
    'rm.txt': '2\n1\n0 1 1\n2\n0 1 0 10\n0 1 1 100\n0 [ 0 1 0 ] 1\n1 [ 0 1 1 ] 0.5\n',
  });
  const answer = await answerOf('optimize', '--network', at('rm.txt'), '--simulate', '4000');
  expect(answer).toMatchObject({ upperBound: 50, legs: [{ name: '0-1', bidPrices: [[50], [0]] }] });
  expect(answer.linearProgram.bound).toBeCloseTo(55, 9);
  expect(Math.abs(answer.revenue.mean - 50)).toBeLessThan(3);
});

test('a study finds its network, and that its markets, beside the files that name them', async () => {
  const study = {
    networks: ['network.json', { ...byPath, name: 'inline' }],
    estimators: ['ukf'],
    replications: 1,
    departures: 3,
    burnIn: 1,
  };
  const at = folderWith({ 'study.json': study, 'network.json': byPath, 'small.json': small });
  const { results } = await answerOf('run', at('study.json'), '--out', at('run'), '--workers', '2');
  const [named, inline] = ['two legs', 'inline'].map((name) =>
    results.find(({ market }: { market: string }) => market === name),
  );
  expect(inline).toEqual({ ...named, market: 'inline' });
  expect((await fareloop('report', at('run'))).status).toBe(0);
});

test.each([
  [['optimize', '--network', 'lost.json'], 'lost.json: markets[0].market: '],
  [['optimize', '--network', 'hubb'], 'did you mean "hub"'],
  [['optimize', '--network', 'hub', '--resolves', '2'], 'needs --simulate'],
  [['simulate', '--network', 'rm.txt', '--out', 'out.csv'], 'only optimize takes it'],
  [
    ['simulate', '--network', 'hub', '--estimator', '{type: ukf, control: emsr-b}', '--out', 'out.csv'],
    'is for a single flight',
  ],
  [['simulate', '--out', 'out.csv'], '--market: is missing'],
])('%j is refused', async (words, message) => {
  const at = folderWith({ 'lost.json': byPath, 'rm.txt': '2\n' });
  const { status, stderr } = await fareloop(
    ...words.map((word) => (/^\w+\.\w+$/.test(word) ? at(word) : word)),
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
