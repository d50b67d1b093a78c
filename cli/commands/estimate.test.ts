import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scaleMarket } from '../../engine/model/market.js';
import { answerOf, fareloop, fromRoot, scratchFolder } from '../../test/helpers/command.js';
import { csvOf, rowsOf, smallCsv } from '../../test/helpers/histories.js';
import { small } from '../../test/helpers/markets.js';

const MARKET = fromRoot('test/reference/small/market.json');
const HISTORY = fromRoot('test/reference/small/history.csv');
const [header, ...body] = rowsOf(smallCsv);

function scratch() {
  const folder = scratchFolder();
  return (name: string, text?: string) => {
    if (text !== undefined) writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
}

const network = (markets: Record<string, string[][]>) =>
  csvOf([
    ['Market', ...header],
    ...Object.entries(markets).flatMap(([name, rows]) => rows.map((row) => [name, ...row])),
  ]);

test('each of many markets gets the answer that it gets alone, on any number of threads and over two days', async () => {
  const file = scratch();
  const options = ['--market', MARKET, '--estimator', 'gamma'];
  const all = file('all.csv', network({ A: body, B: body.slice(0, 24), C: body.slice(48) }));
  const whole = await answerOf('estimate', all, ...options, '--workers', '2');
  expect(whole.markets[0]).toEqual({ market: 'A', ...(await answerOf('estimate', HISTORY, ...options)) });
  expect(await answerOf('estimate', all, ...options, '--workers', '1')).toEqual(whole);

  const state = file('state.jsonl');
  await answerOf(
    'estimate',
    file('first.csv', network({ A: body.slice(0, 48), B: body.slice(0, 24) })),
    ...options,
    '--save-state',
    state,
  );
  const second = file('second.csv', network({ a: body.slice(36), C: body.slice(48) }));
  expect(
    await answerOf('estimate', second, '--market', MARKET, '--resume', state, '--save-state', state),
  ).toEqual(whole);
  const other = await fareloop(
    'estimate',
    second,
    '--market',
    MARKET,
    '--resume',
    state,
    '--estimator',
    'ukf',
  );
  expect(other).toMatchObject({ status: 2, stderr: expect.stringContaining('was saved by the estimator') });
});

test('a folder gives each market its own file, and names stay inside the folder that is written', async () => {
  const file = scratch();
  mkdirSync(file('in'));
  file('in/big.json', JSON.stringify(scaleMarket(small, 3)));
  const history = file('all.csv', network({ BIG: body, '../up': body }));
  expect(await fareloop('estimate', history, '--market', file('in'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"../up"'),
  });
  file('in/%2E.%2Fup.json', JSON.stringify(small));
  const { markets } = await answerOf('estimate', history, '--market', file('in'), '--out', file('out'));
  expect(markets[0].estimate).toEqual(
    (await answerOf('estimate', HISTORY, '--market', file('in/big.json'))).estimate,
  );
  expect(readdirSync(file('out'))).toEqual(['%2E.%2Fup.json', 'BIG.json']);
});

test('pooling two equal markets halves each variance', async () => {
  const alone = await answerOf('estimate', HISTORY, '--market', MARKET);
  const { markets } = await answerOf(
    'estimate',
    scratch()('all.csv', network({ A: body, B: body })),
    '--market',
    MARKET,
    '--pool',
    '0',
  );
  expect(markets[1].sd.volume[0]).toBeCloseTo(alone.sd.volume[0] / Math.SQRT2, 10);
});

test('the table, the updated market and the report all hold the estimate, and names stay text', async () => {
  const file = scratch();
  const market = file('market.json', JSON.stringify({ ...small, name: '<script>x</script>' }));
  const { estimate, sd } = await answerOf('estimate', HISTORY, '--market', market);
  const { stdout } = await fareloop(
    'estimate',
    HISTORY,
    '--market',
    market,
    '--out',
    file('now.json'),
    '--report',
    file('report.html'),
  );
  const [value, low, high] = [0, -1.96, 1.96].map((distance) =>
    (estimate.volume[0] + distance * sd.volume[0]).toFixed(2),
  );
  const report = readFileSync(file('report.html'), 'utf8');
  for (const text of [stdout, report]) expect(text).toContain(`${value} (${low}–${high.slice(0, 2)}`);
  expect(report).not.toContain('<script>');
  expect(JSON.parse(readFileSync(file('now.json'), 'utf8'))).toMatchObject({ demand: estimate, priorSd: sd });
});

test('it never writes over its history', async () => {
  const history = scratch()('history.csv', smallCsv);
  expect((await fareloop('estimate', history, '--market', MARKET, '--out', history)).status).toBe(2);
  expect(readFileSync(history, 'utf8')).toBe(smallCsv);
});
