import { expect, test } from 'vitest';
import { scaleBlock } from '../../engine/model/block.js';
import type { Market } from '../../engine/model/market-fields.js';
import { sum } from '../../engine/support/sum.js';
import { expectClose, expectMean } from '../../test/helpers/close.js';
import { rowsOf } from '../../test/helpers/histories.js';
import { drawSales, historyOfSales, inn, type Sale } from '../../test/helpers/sales.js';
import { estimate } from '../library/estimate.js';
import { forecast } from '../library/forecast.js';

const sales = drawSales(() => inn, 130);
const history = historyOfSales(sales, inn, 100);
const group = (departure: number, size: number): Sale[] =>
  Array(size).fill({ departure, fareClass: 1, booked: 25.5, noShow: false });

test('with nothing to learn from, it is the binomial of those on hand and the Poisson of those to come', async () => {
  const csv =
    'departure,days_before,class,bookings,cancellations,as_of\n8,30,Flex,20,0,1\n8,30,Saver,30,0,1\n8,14,Flex,0,0,1\n8,14,Saver,0,0,1\n';
  const onlyLast = {
    ...inn,
    priorSd: scaleBlock(inn.priorSd, 0),
    cancellation: {
      ...inn.cancellation,
      rate: [
        [0, 0],
        [0, 0],
        [0.3, 0.02],
      ],
    },
  };
  const [{ onHand, daysLeft, final }] = (await forecast(csv, onlyLast, { estimator: 'frozen' })).departures;
  const staying = [0.7 * 0.9, 0.98 * 0.97];
  const coming = (11 * 0.9 * 0.3) / -Math.log(0.7) + (5 * 0.97 * 0.02) / -Math.log(0.98);
  const mean = 20 * staying[0] + 30 * staying[1] + coming;
  const sd = Math.sqrt(20 * staying[0] * (1 - staying[0]) + 30 * staying[1] * (1 - staying[1]) + coming);
  expect([onHand, daysLeft]).toEqual([50, 7]);
  expect(final.mean).toBeCloseTo(mean, 5);
  // The demand is known as well as 12 departures would give it, which adds a twelfth of the variance of those to come.
  // The size of the errors is known as well as 5 of them would give it, so the multiple is Student's t with 5 degrees
  // of freedom. The ends are whole bookings, and the forecast takes t to first order, which is 0.15 less.
  const reach = 2.571 * Math.sqrt(sd * sd + coming / 12);
  expectClose([mean - final.low, final.high - mean], [reach, reach], 0, 0.5 + 0.15 * sd);
});

test('on any day of a slice it counts what is on hand, is unbiased, and its intervals hold about 95%', async () => {
  const [errors, held]: number[][] = [[], []];
  for (let seed = 1; seed <= 20; seed++) {
    const drawn = drawSales(() => inn, 90, seed);
    for (const { departure, daysLeft, onHand, final } of (await forecast(historyOfSales(drawn, inn, 60), inn))
      .departures) {
      const own = drawn.filter((sale) => sale.departure === Number(departure));
      const outcome = own.filter(({ cancelled, noShow }) => cancelled === undefined && !noShow).length;
      expect(onHand).toBe(
        own.filter(({ booked, cancelled = 0 }) => booked >= daysLeft && cancelled < daysLeft).length,
      );
      errors.push(final.mean - outcome);
      held.push(+(final.low <= outcome && outcome <= final.high));
    }
  }
  expect(errors).toHaveLength(600);
  // The 30 departures of one history share its estimate, so the standard errors come from the spread between histories.
  const byHistory = (values: number[]) =>
    Array.from({ length: 20 }, (_, at) => sum(values.slice(30 * at, 30 * at + 30)) / 30);
  expectMean(byHistory(errors), 0);
  // An interval of whole bookings holds both its ends, which at a standard deviation of 5 adds about a point.
  expectMean(byHistory(held), 0.96);
});

test('without cancellations a forecast lies between the bookings on hand and the seats, and a full departure is closed', async () => {
  const market: Market = { ...inn, capacity: 80, cancellation: undefined };
  const drawn = drawSales(() => market, 60).filter(
    ({ departure, booked }) => departure !== 50 || booked < 10,
  );
  const { departures } = await forecast(
    historyOfSales([...drawn, ...group(50, 80), ...group(55, 60)], market, 40),
    market,
  );
  for (const { onHand, final } of departures) {
    const rising = [onHand, final.low, final.mean, final.high, 80];
    expect(rising).toEqual(rising.toSorted((a, b) => a - b));
  }
  expect(departures[9]).toMatchObject({
    departure: '50',
    final: { mean: 80, low: 80, high: 80 },
    lowestOpenClass: null,
  });
  expect(departures[0].lowestOpenClass).toBe('Saver');
});

test('a group counts on its own departure, and hardly on the others', async () => {
  const [plain, withGroup] = await Promise.all(
    [sales, [...sales, ...group(99, 150), ...group(113, 150)]].map((each) =>
      forecast(historyOfSales(each, inn, 100), inn),
    ),
  );
  const gain = (index: number) => withGroup.departures[index].final.mean - plain.departures[index].final.mean;
  expect(gain(12)).toBeGreaterThan(120);
  expect(Math.abs(gain(29))).toBeLessThan(1.5);
});

test('the departures that need a look are those far from their usual curve, oversold or special', async () => {
  const odd = [
    ...sales.filter(({ departure, booked }) => departure !== 103 || booked < 3),
    ...group(112, 30),
    ...group(118, 220),
  ];
  const { departures } = await forecast(
    historyOfSales(odd, inn, 100),
    { ...inn, specialDates: [125] },
    { include: ['curves'] },
  );
  const at = (departure: number) => departures[departure - 101];
  expect([103, 112, 118, 125].map((departure) => at(departure).reason)).toEqual([
    'behind its usual curve',
    'ahead of its usual curve',
    'ahead of its usual curve',
    'a special date, forecast as an ordinary one',
  ]);
  // Of 25 seats, a departure with its usual bookings fills more than there are, and is no further ahead than usual.
  const tight = await forecast(history, { ...inn, capacity: 25 });
  expect(tight.departures.at(-1)).toMatchObject({ reason: 'likely to be oversold' });
  expect(departures.filter(({ attention }) => attention >= 1).length).toBeLessThan(8);
  const curve = at(110).curve!;
  expect(curve.map(({ daysBefore, onHand }) => [daysBefore, onHand])).toEqual([
    [30, 0],
    [14, expect.any(Number)],
    [10, at(110).onHand],
    [7, null],
    [0, null],
  ]);
  // Of 4 and 12 bookings in the first slice, 3.1 and 11.4 are left at its end.
  expectClose(Object.values(curve[1].usual!), [7.5, 14.5, 22.5], 0, 2);
});

test('the CSV and the report hold the answer, and names stay text', async () => {
  const name = '=<script>x</script>';
  const { departures, csv, report } = await forecast(
    history,
    { ...inn, name },
    { include: ['csv', 'report'] },
  );
  const [header, first, ...rest] = rowsOf(csv!);
  expect(Object.fromEntries(header.map((column, index) => [column, first[index]]))).toMatchObject({
    market: `'${name}`,
    as_of: '100',
    departure: '101',
    final: String(Number(departures[0].final.mean.toFixed(1))),
  });
  expect(rest).toHaveLength(29);
  expect(departures[0]).not.toHaveProperty('curve');
  expect(report).toContain('<svg');
  expect(report).not.toContain('<script>x');
});

test('a history with nothing on sale gives no forecast, and says how to get one', async () => {
  const notices: string[] = [];
  const answer = await forecast(historyOfSales(sales, inn), inn, {
    onNotice: (notice) => notices.push(notice),
  });
  expect(answer).toEqual({ asOf: '130', departures: [] });
  expect(notices.join()).toContain('`asOf`');
});

test('of many markets each gets its own forecast, and one too thin to have been fitted is named', async () => {
  const [header, ...rows] = history.trim().split('\n');
  const many = [
    `market,${header}`,
    ...rows.map((row) => `inn,${row}`),
    ...rows.slice(0, 6).map((row) => `new,${row}`),
  ].join('\n');
  expect(await forecast(many, [inn])).toEqual({
    markets: [{ market: 'inn', ...(await forecast(history, inn)) }],
    skipped: [{ name: 'new', reason: expect.stringContaining('too thin') }],
  });
  expect((await estimate(many, [inn])).skipped).toMatchObject([{ name: 'new' }]);
  await expect(forecast(many, [{ ...inn, name: 'new' }])).rejects.toThrow(/no market named "inn"/);
  await expect(forecast(many, inn, { include: ['report'] })).rejects.toThrow(/draws one market/);
});
