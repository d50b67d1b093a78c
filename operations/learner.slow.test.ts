import { expect, test } from 'vitest';
import { forecastDemand } from '../engine/analysis/forecast/demand.js';
import { dayLabel } from '../engine/files/dates.js';
import type { Departure } from '../engine/files/history/history.js';
import { endedSlices } from '../engine/files/history/on-sale.js';
import { scaleBlock } from '../engine/model/block.js';
import { anchorWeights, sliceElasticity } from '../engine/model/elasticity.js';
import type { Market } from '../engine/model/market-fields.js';
import { dayOfDeparture } from '../engine/model/special-dates.js';
import { parseEstimator } from '../engine/parts/table.js';
import { sum } from '../engine/support/sum.js';
import { expectClose } from '../test/helpers/close.js';
import { backend } from '../test/helpers/estimators.js';
import { drawHistory, rowsOf } from '../test/helpers/histories.js';
import { drawSales, historyOfSales, inn, type Sale } from '../test/helpers/sales.js';
import { backtest } from './library/backtest.js';
import { fit } from './library/fit.js';
import { forecast } from './library/forecast.js';
import { importBookings } from './library/import.js';
import { optimize } from './library/optimize.js';
import { simulate } from './library/simulate.js';

/** Poisson counts with a mean of 48 a departure. */
const plain: Market = { ...inn, cancellation: undefined, deniedBoardingCost: undefined };
const MEAN = 48;
const salesWith = (factor: (departure: number) => number, departures: number, seed = 1) =>
  drawSales(
    (departure) => ({ ...plain, demand: scaleBlock(plain.demand, factor(departure)) }),
    departures,
    seed,
  );
/** Departure number 1 leaves on Monday, 3 January 2022. */
const FIRST = dayOfDeparture('2022-01-03') - 1;
const dateOf = (departure: number) => dayLabel(FIRST + departure, true);
const numberOf = (date: string) => dayOfDeparture(date) - FIRST;
const dated = (sales: Sale[], asOf?: number) =>
  historyOfSales(sales, plain, asOf)
    .replaceAll(/^\d+/gm, (departure) => dateOf(Number(departure)))
    .replaceAll(asOf ? /\d+$/gm : /\0/g, () => dateOf(asOf!));
const total = ({ demand }: Market) => sum(demand.independent.flat());
/** Three standard errors of a factor that rests on so many bookings. */
const tolerance = (bookings: number) => 3 / Math.sqrt(bookings);

test('a season, a peak that came twice and a moving Easter are fitted, and expected again', async () => {
  const easters = ['2022-04-17', '2023-04-09', '2024-03-31'];
  const season = (departure: number) => 1 + 0.4 * Math.sin((2 * Math.PI * departure) / 365.25);
  const event = (departure: number) =>
    easters.some((date) => [0, 1, 2].includes(numberOf(date) - departure))
      ? 2
      : /03-2[01]$/.test(dateOf(departure))
        ? 3
        : 1;
  const asOf = numberOf('2024-03-10');
  const history = dated(
    salesWith((departure) => season(departure) * event(departure), asOf + 29),
    asOf,
  );
  const events = `Name;Date;To\n${easters.map((date) => `Easter;${dateOf(numberOf(date) - 2)};${date}\n`).join('')}Fair;2024-04-05;\n`;
  const { market, caveats } = await fit(history, { capacity: 400, events });

  const { yearly, events: learnt, trend } = market.calendar!;
  expect(learnt!.map(({ name }) => name)).toEqual(['Easter', 'Fair', '03-20 to 03-21']);
  expectClose(
    learnt!.map(({ factor }) => factor),
    [2, 1, 3],
    tolerance(6 * MEAN * 2),
  );
  expect(caveats.join()).toMatch(/No departure has flown on a date of "Fair"/);
  expect(trend).toBeUndefined();
  // A point is the mean of about 15 days in each of two years.
  expectClose([Math.min(...yearly!), Math.max(...yearly!)], [0.6, 1.4], tolerance(30 * MEAN * 0.6));

  const { departures } = await forecast(history, market);
  const dates = ['2024-03-21', '2024-03-25', '2024-03-30'];
  for (const date of dates) {
    const { final } = departures.find(({ departure }) => departure === date)!;
    const mean = MEAN * season(numberOf(date)) * event(numberOf(date));
    expectClose([final.mean], [mean], tolerance(mean));
  }
});

test('simulate generates a calendar, and optimize plans for a date by it', async () => {
  const calendar = {
    yearly: [0.5, 1.5],
    trend: { perYear: 2, from: '2030-01-01', until: '2031-01-01', fadeDays: 100 },
    events: [{ name: 'fair', factor: 4, dates: ['2030-02-01', '2030-02-02'] }],
  };
  const market = {
    ...plain,
    capacity: 2000,
    driftSd: scaleBlock(plain.driftSd, 0),
    priorSd: scaleBlock(plain.driftSd, 0),
    calendar,
  };
  const factorOn = (day: number) => (0.5 + (day - 0.5) / 182.6) * 2 ** (day / 365.25 - 1);
  const { history, bookings } = await simulate(market, { departures: 175, include: ['bookings'] });
  const [header, ...rows] = rowsOf(history);
  const booked = (dates: RegExp) =>
    sum(rows.filter(([date]) => dates.test(date)).map((row) => Number(row[header.indexOf('bookings')])));
  const expected = [10 * MEAN * factorOn(13.5), 8 * MEAN * factorOn(31.5), 10 * MEAN * factorOn(164.5)];
  for (const [at, dates] of [/2030-01-1/, /2030-02-0[12]/, /2030-06-1/].entries())
    expectClose([booked(dates)], [expected[at]], tolerance(expected[at]));
  expect(rowsOf(bookings!)[1][0]).toBe('2030-01-07');

  const [average, fair] = await Promise.all(
    [undefined, '2030-02-01'].map((date) => optimize(market, { date })),
  );
  expectClose([fair.expectedRevenue / average.expectedRevenue], [4 * factorOn(31)], 0.02);
});

test('growing demand gets a trend, and seats that were only assumed do not end its intervals', async () => {
  const growth = (departure: number) => Math.exp((departure - 200) / 150);
  const sales = salesWith(growth, 229);
  const history = historyOfSales(sales, plain, 200);
  const { market } = await fit(history);
  expectClose([Math.log(market.calendar!.trend!.perYear)], [365.25 / 150], 0.15);
  const { final } = (await forecast(history, market)).departures.at(-1)!;
  expectClose([final.mean], [MEAN * growth(229)], 0.1);
  expect(final.high).toBeGreaterThan(market.capacity);
  const given = await forecast(history, { ...market, capacity: market.capacity + 1 });
  expect(given.departures.at(-1)!.final.high).toBe(market.capacity + 1);
});

test('a backtest with fits of its own scores the forecast of a user who fits without the seats', async () => {
  const sales = salesWith((departure) => Math.exp((departure - 60) / 30), 74);
  const past = historyOfSales(
    sales.filter(({ departure }) => departure <= 48),
    plain,
  );
  const { departures } = await forecast(historyOfSales(sales, plain, 60), (await fit(past)).market);
  // Of 73 departures to train on, the latest fit by day 60 is that of two thirds of them.
  const { horizons } = await backtest(historyOfSales(sales, plain), {
    train: 73,
    horizons: [14],
    estimator: 'blend',
  });
  const outcome = sales.filter(({ departure }) => departure === 74).length;
  expect(horizons![0].results[0].bias + outcome).toBeCloseTo(departures.at(-1)!.final.mean, 8);
});

test('last-year is the gain of the seven same weekdays a year before, and a baseline that wins is named', async () => {
  const sales = salesWith(() => 1, 390);
  const notices: string[] = [];
  const options = {
    market: plain,
    train: 389,
    horizons: [14],
    onNotice: (notice: string) => notices.push(notice),
  };
  // The last departure gains just what last year's did, but for rounding.
  const late =
    sales.filter(({ departure, booked }) => booked < 14 && departure < 50 && departure % 7 === 390 % 7)
      .length / 7;
  const early = sales.filter(({ departure, booked }) => departure < 390 || booked >= 14);
  const last = Array(Math.round(late)).fill({ departure: 390, fareClass: 0, booked: 1, noShow: false });
  const { horizons } = await backtest(historyOfSales([...early, ...last], plain), {
    ...options,
    estimator: 'ukf',
  });
  expect(horizons![0].results.at(-1)).toMatchObject({
    estimator: 'last-year',
    bias: expect.closeTo(late - last.length, 9),
  });
  expect(notices.join()).toMatch(/At 14 days, the baseline last-year wins/);
});

test('a route that has not flown borrows the curve of another, or says that it cannot tell', async () => {
  const [header, ...old] = historyOfSales(
    salesWith(() => 1, 115),
    plain,
    100,
  )
    .trim()
    .split('\n');
  const young = salesWith(() => 2, 128, 2).filter(({ departure }) => departure > 108);
  const alone = historyOfSales(young, plain, 100);
  const [, ...rows] = alone.trim().split('\n');
  const both = [
    `market,${header}`,
    ...old.map((row) => `old,${row}`),
    ...rows.map((row) => `new,${row}`),
  ].join('\n');
  const { market, caveats } = (await fit(both, { capacity: 300 })).markets![1];
  // Six departures have ended the first slice, with 32 bookings each.
  expectClose([total(market)], [2 * MEAN], tolerance(6 * 32));
  expect(caveats.join()).toMatch(/follows the booking curve of the other market/);

  const guessed = await fit(alone, { capacity: 300 });
  expect(guessed.caveats.join()).toMatch(/cannot tell their demand/);
  for (const { final } of (await forecast(alone, guessed.market)).departures)
    expect([final.low < 2 * MEAN, final.high > 2 * MEAN]).toEqual([true, true]);
});

test('short swings that return to their mean are not followed', async () => {
  const sales = salesWith(
    (departure) => 4 * (1 + 0.4 * Math.sin(departure / 1.7) * Math.sin(departure / 7.3)),
    100,
  );
  const { horizons } = await backtest(historyOfSales(sales, plain), {
    train: 50,
    horizons: [7, 14],
    estimator: ['blend', 'frozen'],
  });
  for (const { results } of horizons!) {
    const [blend, frozen, , pickup] = results.map(({ meanAbsoluteError }) => meanAbsoluteError);
    expect(blend).toBeLessThan(Math.min(pickup, 1.1 * frozen));
  }
});

/** As the departures stood at the end of `today`, to the last ended slice. */
const demandOn = (today: number, departures: Departure[], market: Market) => {
  const known = departures.map((departure) => {
    if (departure.day <= today) return departure;
    const ended = endedSlices(departure.day - today, market.sliceEdges);
    const cut = (cells: Float64Array) => cells.slice().fill(0, ended * market.classes.length);
    return {
      ...departure,
      endedSlices: ended,
      bookings: cut(departure.bookings),
      open: cut(departure.open),
      lowest: cut(departure.lowest),
    };
  });
  return forecastDemand(
    {
      market,
      choice: parseEstimator('blend'),
      departures: known,
      asOf: { label: '', day: today },
      curves: false,
    },
    { backend },
  );
};

test('the forecast learns an elasticity from a change of fares', async () => {
  const block = (volume: number, elasticity: number) => ({
    independent: [[0], [0]],
    volume: [volume, volume],
    elasticity: [elasticity, elasticity, elasticity],
  });
  const market = {
    ...plain,
    classes: [{ name: 'Y', fare: 100 }],
    sliceEdges: [60, 7, 0],
    demand: block(50, 1),
    driftSd: block(0.01, 0.001),
    priorSd: block(10, 1),
  };
  const fareOn = (day: number) => (day % 2 ? 140 : 100);
  const drawn = drawHistory(market, { length: 230, factor: (day) => Math.exp(-2 * (fareOn(day) / 100 - 1)) });
  const departures = drawn.map((departure) => ({
    ...departure,
    fares: new Float64Array(2).fill(fareOn(departure.day)),
  }));
  const { today } = await demandOn(200, departures, market);
  // A slice's log ratio of about 5,000 to 2,200 bookings, over a markup of 0.4.
  const atLastSlice = sliceElasticity(anchorWeights(market.sliceEdges), today.demand.elasticity, 1);
  expectClose([atLastSlice], [2], 0, (3 * Math.sqrt(1 / 5000 + 1 / 2200)) / 0.4);
});

test("a departure's forecast is what its own demand sells, and one past group moves that demand little", async () => {
  const drawn = drawHistory(plain, { length: 130 });
  const withGroup = drawn.with(98, {
    ...drawn[98],
    bookings: drawn[98].bookings.map((count, cell) => count + (cell === 5 ? 60 : 0)),
  });
  const [usual, after] = await Promise.all(
    [drawn, withGroup].map(async (each) => (await demandOn(99, each, plain)).onSale.at(-1)!),
  );
  expect(after.forecast.final.mean).toBeCloseTo(total(after.demand.market), 4);
  // The group counts for three standard deviations of its slice, 13 bookings, among no fewer than ten departures.
  expect(total(after.demand.market) - total(usual.demand.market)).toBeLessThan(1.3);
});

test('running totals that waver are not taken for cancellations', async () => {
  const rows = Array.from({ length: 20 }, (_, departure) =>
    Array.from(
      { length: 15 },
      (_day, lead) => `${dateOf(departure + 1)},${lead},${60 - 3 * lead + (lead % 2 ? 4 : 0)}\n`,
    ).join(''),
  );
  const options = { departure: 'flight', lead: 'days', cumulative: 'held', edges: [15, 8, 0] };
  const { history } = await importBookings(`flight,days,held\n${rows.join('')}`, options);
  const { market } = await fit(history);
  expect(total(market)).toBeCloseTo(60, 6);
  expect(Math.max(0, ...(market.cancellation?.rate.flat() ?? []))).toBeLessThan(0.001);
});

test.each([
  ['date,title\n2022-01-05,x\n', /needs a header row with date, name/],
  ['date,name\n2022-01-05,x\n2022-02-30,x\n', /row 3: date "2022-02-30" must be a date/],
  ['date,name\n2022-01-05,\n', /must be a name/],
  ['date,to,name\n2022-01-05,2022-01-04,x\n', /must lie on or after date/],
  ['date,name\n5,x\n', /must hold dates, as the history's departures are/],
])('fit refuses the events %j', async (events, message) => {
  await expect(fit(dated(salesWith(() => 1, 9)), { events })).rejects.toThrow(message);
});
