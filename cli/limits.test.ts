import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scaleMarket } from '../engine/model/market.js';
import { LIMITS } from '../engine/support/limits.js';
import { MAIN, scratchFolder, start } from '../test/helpers/command.js';
import { reshaped } from '../test/helpers/forms.js';
import { small } from '../test/helpers/markets.js';

const study = (change: object) => JSON.stringify({ markets: [small], estimators: ['ukf'], ...change });
const withMarket = (change: object) => study({ markets: [{ ...small, ...change }] });
const classes = (count: number) =>
  Array.from({ length: count }, (_, at) => ({ name: `C${at}`, fare: count - at }));
const edges = (slices: number) => Array.from({ length: slices + 1 }, (_, at) => slices - at);

test.each([
  ['classes', () => withMarket({ classes: classes(LIMITS.classes + 1) }), /classes: .*64/],
  ['slices', () => withMarket({ sliceEdges: edges(LIMITS.slices + 1) }), /sliceEdges: .*401/],
  ['seats', () => withMarket({ capacity: 1e9 }), /capacity: .*5000/],
  ['days', () => withMarket({ sliceEdges: [1e9, 2, 1, 0] }), /sliceEdges\[0\]: .*1500/],
  [
    'parameters of a dense covariance',
    () => study({ markets: [reshaped(small, 70, 60)], covariance: 'dense' }),
    /covariance: .*at most 4000 parameters, and this market has 4273/,
  ],
  ['customers', () => withMarket(scaleMarket(small, 1e4)), /customers a departure/],
  ['particles', () => study({ estimators: [{ type: 'pf', particles: 1e12 }] }), /particles: .*10000000/],
  ['departures', () => study({ departures: 1e9 }), /departures: .*100000/],
  ['simulations', () => study({ replications: 1e5, volumes: { a: 1, b: 2 } }), /200000 simulations/],
  ['nesting', () => '['.repeat(1e6), /nests deeper/],
  ['nesting in YAML', () => '- '.repeat(1e5), /nests deeper/],
  ['values', () => study({ estimators: Array(3e6).fill(0) }), /more than 100000 values/],
  [
    'values in YAML',
    () => `a: &a [${'0,'.repeat(9999)}0]\nb: &b [*a,*a,*a,*a,*a,*a,*a]\nestimators: [*b,*b,*b,*b,*b]`,
    /more than 100000 values/,
  ],
  ['file size', null, /larger than the limit of 8 MB/],
])('a study past the limit on %s is refused within a small heap', async (_, text, message) => {
  const folder = scratchFolder();
  const file = join(folder, 'study.json');
  writeFileSync(file, text?.() ?? '');
  if (!text) truncateSync(file, 2 ** 31);
  const { status, stderr } = await start(process.execPath, ['--max-old-space-size=128', MAIN, 'run', file], {
    cwd: folder,
  }).done;
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
