import { expect, onTestFinished, test, vi } from 'vitest';
import { writeHistory } from '../../engine/files/history/write.js';
import type { Market } from '../../engine/model/market-fields.js';
import { expectClose } from '../../test/helpers/close.js';
import { backend } from '../../test/helpers/estimators.js';
import { bytesOf, csvOf, drawHistory, rowsOf, smallCsv } from '../../test/helpers/histories.js';
import { caseFile } from '../../test/helpers/imports.js';
import { small } from '../../test/helpers/markets.js';
import { fitOperation } from './operation.js';
import { estimate } from '../library/estimate.js';
import { fit } from '../library/fit.js';
import { optimize } from '../library/optimize.js';
import { createContext } from '../support/context.js';

const historyOf = (name: string) => caseFile(name, 'history.csv').toString();
const today = async (history: string, market: Market, onNotice?: (notice: string) => void) =>
  (await estimate(history, market, { include: ['updatedMarket'], onNotice })).updatedMarket!;
const faresOf = ({ classes }: Pick<Market, 'classes'>) => classes.map(({ fare }) => fare);
const HEADER = ['departure', 'days_before', 'class', 'bookings', 'fare'];
/** One class and one slice. */
const single = (
  length: number,
  row: (index: number) => [departure: number | string, bookings: number, fare: number],
) =>
  csvOf([
    HEADER,
    ...Array.from({ length }, (_, index) => row(index)).map(([day, ...rest]) => [day, 30, 'Y', ...rest]),
  ]);

test('after a change of fares it plans on those in force', async () => {
  const history = historyOf('fare-change');
  const { market, caveats } = await fit(history, { capacity: 18 });
  expect(faresOf(market)).toEqual([400, 160]);
  expect(caveats.join()).toMatch(/Fares changed.*`fares`/);
  const updated = await today(history, market);
  // Six departures at the new fares, and three that stand for all before them.
  expect(updated.recorded!.departures).toBe(9);
  const plan = await optimize(updated);
  expectClose([plan.bidPrices[0][17], plan.expectedRevenue], [146.5, 4392], 0.005);
});

test('estimate follows a change after the fit, and keeps fares that the user chose', async () => {
  const history = historyOf('fare-change');
  const before = csvOf(rowsOf(history).slice(0, 21));
  const said: string[] = [];
  const { market } = await fit(before, { capacity: 30 });
  expect(faresOf(market)).toEqual([200, 80]);
  expect(faresOf(await today(history, market, (notice) => said.push(notice)))).toEqual([400, 160]);
  expect(said.join()).toMatch(/Fares have changed/);
  const chosen = (await fit(history, { capacity: 30, fares: { flex: 500 } })).market;
  expect(faresOf(await today(history, chosen, (notice) => said.push(notice)))).toEqual([500, 160]);
  expect(said.at(-1)).toMatch(/"Flex" 400, not 500/);
});

test('fares that are averages of what was paid give their recent mean, and not the last one', async () => {
  const { market } = await fit(
    single(200, (index) => [index + 1, 9, (index < 50 ? 60 : 100) + (index % 2 ? 10 : -10)]),
  );
  expectClose(faresOf(market), [100], 0.01);
});

test('a change of fares during the sale of a departure counts from its last slice', async () => {
  const rows = Array.from({ length: 10 }, (_, day) => [
    [day + 1, 30, 'Y', 5, 100],
    [day + 1, 7, 'Y', 5, day < 7 ? 100 : 130],
  ]);
  expect(faresOf((await fit(csvOf([HEADER, ...rows.flat()]))).market)).toEqual([130]);
});

test('it points out a holiday, which then teaches nothing once it is named', async () => {
  const history = historyOf('holiday-spike');
  expect((await fit(history, { capacity: 110 })).caveats.join()).toContain(
    '`specialDates: 2025-12-24,2025-12-25,2025-12-26`',
  );
  const { market, caveats } = await fit(history, {
    capacity: 110,
    specialDates: ['2025-12-24..26.12.2025', '2026-04-03'],
  });
  expect(market.specialDates).toEqual(['2025-12-24', '2025-12-25', '2025-12-26', '2026-04-03']);
  expect(caveats.join()).not.toContain('special');
  expect(market.driftSd.independent[0][0]).toBeLessThan(0.03 * 20);
  expectClose((await today(history, market)).demand.independent[0], [20], 0.05);
});

test('it finds no special date in ordinary demand, nor at a lasting change of level', async () => {
  const drawn = drawHistory(small, { length: 400, factor: (day) => (day < 200 ? 1 : 1.4) });
  expect((await fit([...writeHistory({ departures: drawn }, small)].join(''))).caveats.join()).not.toContain(
    'special',
  );
});

test('drift goes with the usual days between departures, so that a pause loosens the estimate', async () => {
  const weekly = single(20, (index) => [
    new Date(Date.UTC(2026, 0, 5 + 7 * index)).toISOString().slice(0, 10),
    20,
    100,
  ]);
  expect((await fit(weekly)).market.driftDays).toBe(7);
  const seasons = single(42, (index) =>
    index < 40 ? [index + 1, 38 + (index % 5), 100] : [index + 214, 15, 100],
  );
  const { market } = await fit(seasons);
  expect(market.driftDays).toBe(1);
  expect((await today(seasons, market)).demand.independent[0][0]).toBeLessThan(20);
});

test('it learns from the ended cells of departures on sale, and not from the others', async () => {
  // At the end of day 20 the first slice has ended up to departure 27, and the second up to 20.
  const rows = Array.from({ length: 40 }, (_, index) => [
    [index + 1, 30, 'Y', index < 20 ? 10 : index < 27 ? 37 : 1, 100, 20],
    [index + 1, 7, 'Y', index < 20 ? 6 : 0, 100, 20],
  ]);
  const { market } = await fit(csvOf([[...HEADER, 'as_of'], ...rows.flat()]));
  const [[early], [late]] = market.demand.independent;
  expectClose([early], [(20 * 10 + 7 * 37) / 27], 0.1);
  // The higher level of the later departures lifts this slice too. Its empty cells would have halved it.
  expect(late).toBeGreaterThanOrEqual(6);
});

test('it learns cancellations and no-shows, and counts the seats by those who turned up', async () => {
  const rows = Array.from({ length: 60 }, (_, index) => [
    [index + 1, 30, 'Y', 50, 100, 0, 0],
    [index + 1, 7, 'Y', 0, 100, 10, 4],
  ]);
  const history = csvOf([[...HEADER, 'cancellations', 'no_shows'], ...rows.flat()]);
  const { market, caveats } = await fit(history);
  expectClose([...market.cancellation!.rate.flat(), ...market.cancellation!.noShow], [0, 0.2, 0.1], 0, 0.01);
  expect(market.capacity).toBe(36);
  expect(caveats.join()).toMatch(/`refund`.*`deniedBoardingCost`/);
  expect((await fit(history, { refund: 0.5, deniedBoardingCost: 300 })).market).toMatchObject({
    cancellation: { refund: [0.5] },
    deniedBoardingCost: 300,
  });
  expect((await fit(smallCsv)).market.cancellation).toBeUndefined();
});

test('each of many markets is fitted as if alone, and a thin one is named', async () => {
  const named = (name: string, history: string) =>
    rowsOf(history)
      .slice(1)
      .map((row) => [...row, name]);
  const [fares, holiday] = ['fare-change', 'holiday-spike'].map(historyOf);
  const thin = named('thin', holiday).slice(0, 2);
  const said: string[] = [];
  const { markets, skipped } = await fit(
    csvOf([[...HEADER, 'market'], ...named('a', fares), ...thin, ...named('b', holiday)]),
    {
      onNotice: (notice) => said.push(notice),
    },
  );
  expect(markets).toEqual([await fit(fares, { name: 'a' }), await fit(holiday, { name: 'b' })]);
  expect(skipped).toEqual([{ name: 'thin', reason: expect.stringMatching(/40 bookings on 2 departures/) }]);
  expect(said.join()).toContain('Left out the market "thin"');
  await expect(
    fit(csvOf([[...HEADER, 'market'], ...thin, ...named('too', holiday).slice(0, 2)])),
  ).rejects.toThrow(/none of its 2 markets/);
});

test("it does not depend on the host's logarithms and powers", async () => {
  const { market } = await fit(smallCsv);
  onTestFinished(() => void vi.restoreAllMocks());
  for (const name of ['log', 'log1p', 'exp', 'hypot', 'pow'] as const) {
    const exact = Math[name] as (...values: number[]) => number;
    vi.spyOn(Math, name).mockImplementation((...values: number[]) => 1.01 * exact(...values));
  }
  expect((await fit(smallCsv)).market).toEqual(market);
});

test.each([
  [{ capacity: 0 }, 'capacity', /at least 1/],
  [{ fares: 'Y' }, 'fares', /such as Y=270/],
  [{ fares: { Z: 100 } }, 'fares', /unknown class "Z"/],
  [{ closures: 'bids' }, 'closures', /did you mean/],
  [{ refund: 50 }, 'refund', /at most 1/],
  [{ specialDates: ['Christmas'] }, 'specialDates', /not a date/],
  [{ specialDates: [3] }, 'specialDates', /must be a date/],
  [{ specialDates: ['2025-12-26..2025-12-24'] }, 'specialDates', /to a later one/],
  [{ specialDates: ['2025-06-01..2026-01-01'] }, 'specialDates', /no ordinary departure/],
])('it refuses %j', async (options, option, message) => {
  await expect(fit(historyOf('holiday-spike'), options as object)).rejects.toMatchObject({
    issues: [{ option, message: expect.stringMatching(message) }],
  });
});

test('it reports progress, can be stopped, and keeps to a budget', async () => {
  const controller = new AbortController();
  const onProgress = (done: number) => done > 3 && controller.abort(new Error('enough'));
  await expect(fit(smallCsv, { signal: controller.signal, onProgress })).rejects.toThrow('enough');
  const context = createContext({ backend, budget: { seconds: 1e-3, bytes: 1e9 } });
  await expect(
    fitOperation.run({ history: { bytes: bytesOf(smallCsv) } }, { name: 'x' }, context),
  ).rejects.toThrow(/fareloop fit/);
});
