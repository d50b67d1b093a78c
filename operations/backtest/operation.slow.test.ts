import { expect, test } from 'vitest';
import type { OwnEstimator } from '../../engine/parts/own-estimator.js';
import { sum } from '../../engine/support/sum.js';
import { expectClose } from '../../test/helpers/close.js';
import { drawSales, historyOfSales, inn, type Sale } from '../../test/helpers/sales.js';
import { backtest, type BacktestOptions } from '../library/backtest.js';
import { forecast } from '../library/forecast.js';

const sales = drawSales(() => inn, 80);
const history = historyOfSales(sales, inn);
const arrives = ({ cancelled, noShow }: Sale) => cancelled === undefined && !noShow;
const count = (of: readonly Sale[], departure: number, is: (sale: Sale) => boolean) =>
  of.filter((sale) => sale.departure === departure && is(sale)).length;

/** What each forecaster said of the last departure, 14 days before. With one departure scored, the bias tells. */
async function saidOfLast(of: readonly Sale[], options: BacktestOptions) {
  const { horizons } = await backtest(historyOfSales(of, inn), { train: 79, horizons: [14], ...options });
  return horizons![0].results.map(({ bias }) => bias + count(of, 80, arrives));
}

test('no later booking, cancellation or no-show can change a forecast, while one of that very day does', async () => {
  const dayOf = (departure: number, time: number) => departure - Math.floor(time);
  // The same past up to the end of day 66, and another future: three times the bookings, and other fates.
  const rewritten = sales.flatMap((sale): Sale[] => {
    const { departure, booked, cancelled = 0 } = sale;
    if (dayOf(departure, booked) > 66) return [sale, sale, { ...sale, fareClass: 0 }];
    if (dayOf(departure, cancelled) <= 66) return [sale];
    return [
      { ...sale, cancelled: sale.noShow ? undefined : Math.min(booked, departure - 66.01), noShow: false },
    ];
  });
  const options = { estimator: ['blend', 'gamma', 'mle', 'pf'] };
  const said = await saidOfLast(sales, options);
  expectClose(await saidOfLast(rewritten, options), said, 1e-12);
  const lastMinute = { departure: 66, fareClass: 0, booked: 0.5, noShow: false };
  expect((await saidOfLast([...sales, lastMinute], options))[0]).not.toBeCloseTo(said[0], 6);
});

test('it scores the very forecast that an export of that day would have given', async () => {
  const { departures } = await forecast(historyOfSales(sales, inn, 66), inn);
  expect((await saidOfLast(sales, { market: inn, estimator: 'blend' }))[0]).toBeCloseTo(
    departures.at(-1)!.final.mean,
    10,
  );
});

test('the baselines agree with a count of the bookings themselves', async () => {
  const onHand = (departure: number, days: number) =>
    count(
      sales,
      departure,
      days === 0 ? arrives : ({ booked, cancelled = 0 }) => booked >= days && cancelled < days,
    );
  const gain = (latest: number, from: number, to: number) =>
    sum(
      [0, 1, 2, 3, 4, 5, 6, 7].map(
        (weeks) => onHand(latest - 7 * weeks, to) - onHand(latest - 7 * weeks, from),
      ),
    ) / 8;
  const pickup = onHand(80, 14) + gain(73, 14, 7) + gain(66, 7, 0);
  expectClose(await saidOfLast(sales, { market: inn, estimator: [] }), [onHand(80, 14), pickup], 1e-12);
});

test('calibrated on its past alone, the default beats pickup on a shifting season, and its intervals hold', async () => {
  const season = (departure: number) => {
    const independent = inn.demand.independent.map((row) =>
      row.map((mean) => mean * (1 + 0.4 * Math.sin(departure / 30))),
    );
    return { ...inn, demand: { ...inn.demand, independent } };
  };
  const { horizons } = await backtest(historyOfSales(drawSales(season, 400), inn), {
    train: 100,
    horizons: [7, 30],
    estimator: 'blend',
  });
  for (const { days, departures, results } of horizons!) {
    const [blend, , pickup] = results;
    expect(departures).toBe(300);
    expect(blend.meanAbsoluteError).toBeLessThan(pickup.meanAbsoluteError);
    // Forecasts that were on sale together share the error of the level, which is up to half of their variance. At
    // that correlation two misses of a 95% interval correlate by 0.14, and each departure has 2 · days such neighbours,
    // half as close on average. Three standard errors are allowed.
    const variance = ((0.95 * 0.05) / departures) * (1 + 0.14 * days);
    expectClose([blend.coverage!], [0.95], 0, 3 * Math.sqrt(variance));
    expect(pickup.coverage).toBeNull();
  }
});

test('departures on sale and special dates are not scored, and a horizon between edges goes back to the last one', async () => {
  const notices: string[] = [];
  const { horizons } = await backtest(
    historyOfSales(sales, inn, 60),
    { ...inn, specialDates: [55] },
    { train: 20, horizons: [14, 10, 30], estimator: 'ukf', onNotice: (notice) => notices.push(notice) },
  );
  expect(horizons!.map(({ departures }) => departures)).toEqual([39, 39, 29]);
  expect(horizons![1].results).toEqual(horizons![0].results);
  expect(notices.join('\n')).toMatch(
    /10 days before, so those forecasts are made 14 days before.*At 30 days, left out the first 10/s,
  );
});

test("every one of a user's own estimators is closed, also after a failure", async () => {
  let open = 0;
  const own = (fails: boolean): OwnEstimator => ({
    create({ initialEstimate }) {
      open++;
      function update() {
        if (fails) throw new Error('out of order');
      }
      return { estimate: initialEstimate, update, close: () => void open-- };
    },
  });
  const options = { market: inn, horizons: [7], estimators: { still: own(false), broken: own(true) } };
  const { results, horizons } = await backtest(history, { ...options, estimator: ['still', 'frozen'] });
  expect(results[0].meanDeviance).toBe(results[1].meanDeviance);
  expect(horizons![0].results[0].bias).toBe(horizons![0].results[1].bias);
  await expect(backtest(history, { ...options, estimator: 'broken' })).rejects.toThrow(/out of order/);
  expect(open).toBe(0);
});

test('of many markets each is scored as alone, and a thin one is named and stops no other', async () => {
  const [header, ...rows] = history.trim().split('\n');
  const many = (lengths: Record<string, number>) =>
    [
      `market,${header}`,
      ...Object.entries(lengths).flatMap(([name, length]) =>
        rows.slice(0, 6 * length).map((row) => `${name},${row}`),
      ),
    ].join('\n');
  const options = { estimator: 'gamma', train: 60 };
  expect(await backtest(many({ new: 2, inn: 80, young: 30 }), options)).toEqual({
    markets: [{ market: 'inn', ...(await backtest(history, options)) }],
    skipped: [
      { name: 'new', reason: expect.stringContaining('too thin') },
      { name: 'young', reason: expect.stringContaining('leaves nothing on sale to score') },
    ],
  });
  await expect(backtest(many({ new: 2, young: 30 }), options)).rejects.toThrow(
    /none of its markets can be scored/,
  );
});

test.each([
  [{ train: 80 }, 'train', /leaves nothing on sale to score in a history of 80/],
  [{ train: 0 }, 'train', /1/],
  [{ horizons: [0] }, 'horizons', /1/],
  [{ horizons: [100] }, 'horizons', /100 reaches too far/],
  [{ market: inn, fares: 'Flex=250' }, 'fares', /cannot be used with `market`/],
  [{ estimator: 'blent' }, undefined, /did you mean "blend"/],
])('refuses %j', async (options, option, message) => {
  const refusal = await backtest(history, options).catch((error) => error);
  expect(refusal).toMatchObject({ name: 'InputError', message: expect.stringMatching(message) });
  expect(refusal.issues[0].option).toBe(option);
});

test('progress rises, and a signal stops the work', async () => {
  const controller = new AbortController();
  const shares: number[] = [];
  function onProgress(done: number, total: number) {
    if (shares.push(done / total) && done > total / 2) controller.abort(new Error('enough'));
  }
  await expect(
    backtest(history, { horizons: [7], estimator: 'ukf', signal: controller.signal, onProgress }),
  ).rejects.toThrow('enough');
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.at(-1)).toBeLessThan(0.7);
});
