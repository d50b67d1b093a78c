import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import type { Market } from '../../engine/model/market-fields.js';
import { expectClose } from '../../test/helpers/close.js';
import { fromRoot } from '../../test/helpers/command.js';
import { domestic } from '../../test/helpers/markets.js';
import { drawSales, historyOfSales, inn } from '../../test/helpers/sales.js';
import { estimate, type EstimateOptions } from '../library/estimate.js';

const fileOf = (path: string) => readFileSync(fromRoot(`test/cases/${path}`), 'utf8');
const marketOf = (name: string): Market => JSON.parse(fileOf(`${name}/market.json`));

/** The first cell's estimate and interval, with the notices. */
async function firstCell(history: string, market: Market, options: EstimateOptions = {}) {
  const notices: string[] = [];
  const answer = await estimate(history, market, { ...options, onNotice: (notice) => notices.push(notice) });
  const [value, sd] = [answer.estimate.independent[0][0], answer.sd!.independent[0][0]];
  return { ...answer, figures: [value, value - 1.96 * sd, value + 1.96 * sd], said: notices.join('\n') };
}

test('demand drifts with the days of a pause, and without driftDays a warning names it', async () => {
  const [history, market] = [fileOf('season-gap/history.csv'), marketOf('season-gap')];
  const byDays = await firstCell(history, { ...market, driftDays: 1 });
  expectClose(byDays.figures, [15.7, 8.9, 22.6], 0, 0.06);
  expect(byDays.said).not.toContain('pause');
  const asBefore = await firstCell(history, market);
  expectClose(asBefore.figures, [32.8, 28.1, 37.5], 0, 0.06);
  expect(asBefore.said).toMatch(/pause of 213 days between 2025-09-30 and 2026-05-01.*"driftDays": 1/);
});

test('a pause right after a saved state counts as in one pass', async () => {
  const [header, ...rows] = fileOf('season-gap/history.csv').trim().split('\n');
  const [before, after] = [rows.slice(0, -2), rows.slice(-2)].map((part) => [header, ...part].join('\n'));
  const market = marketOf('season-gap');
  const { state: resume } = await estimate(before, market, { include: ['state'] });
  expect((await firstCell(after, market, { resume })).said).toContain('pause of 213 days');
  expectClose(
    (await firstCell(after, { ...market, driftDays: 1 }, { resume })).figures,
    [15.7, 8.9, 22.6],
    0,
    0.06,
  );
});

test('special dates teach nothing, whatever they sold', async () => {
  const history = fileOf('holiday-spike/history.csv');
  const ordinary = marketOf('resume-after-on-sale');
  const market = { ...ordinary, specialDates: ['2025-12-24', '2025-12-25', '2025-12-26'] };
  const { figures } = await firstCell(history, market);
  expectClose([figures[0]], [20], 0.05);
  expect((await firstCell(history.replace(',103,', ',3,'), market)).figures).toEqual(figures);
  expect((await firstCell(history, ordinary)).figures[0]).toBeGreaterThan(50);
});

test('departures that changed since the saved state are learnt again, or named in a warning', async () => {
  const [monday, friday] = ['monday', 'friday'].map((day) => fileOf(`resume-after-on-sale/${day}.csv`));
  const market = marketOf('resume-after-on-sale');
  const { state: resume } = await estimate(monday, market, { include: ['state'] });
  const whole = await firstCell(friday, market, { resume });
  expect(whole.figures[0]).toBeCloseTo(40, 5);
  expect(whole.said).toMatch(
    /3 departures changed .* the first on 2026-03-12, so the estimate starts afresh/,
  );
  const part = await firstCell(friday.replace(/2026-03-02.*\n/, ''), market, { resume });
  expect(part.said).toMatch(/Warning: 3 departures changed .* still rests on the old figures/);
  expect((await firstCell(monday, market, { resume })).said).not.toContain('changed');
});

test('a collapsed cloud of particles gets a warning, and a sound filter none', async () => {
  const history = readFileSync(fromRoot('test/reference/domestic/history.csv'), 'utf8');
  expect((await firstCell(history, domestic, { estimator: { type: 'pf', particles: 200 } })).said).toContain(
    'collapsed',
  );
  expect((await firstCell(history, domestic, { estimator: 'gamma' })).said).not.toContain('collapsed');
});

test('a history with cancellations gives their rates, and says so where the market has none', async () => {
  const history = historyOfSales(
    drawSales(() => inn, 100),
    inn,
  );
  const { cancellation, updatedMarket } = await firstCell(history, inn, { include: ['updatedMarket'] });
  expect(updatedMarket!.cancellation).toEqual({ ...cancellation, refund: [1, 0] });
  expect((await firstCell(history, { ...inn, cancellation: undefined })).said).toContain('do not overbook');
});
