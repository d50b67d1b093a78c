import { expect, test } from 'vitest';
import type { Market } from '../../engine/model/market-fields.js';
import { expectClose } from '../../test/helpers/close.js';
import { rowsOf } from '../../test/helpers/histories.js';
import { forecast, type ForecastOptions } from '../library/forecast.js';

const block = (high: number, low: number) => ({
  independent: [
    [0, low],
    [high, 0],
  ],
  volume: [0, 0],
  elasticity: [1, 1, 1],
});

/** Littlewood's flight: all who pay 100 come before all who pay 300. */
const twoFares: Market = {
  name: 'AB',
  capacity: 40,
  classes: [
    { name: 'Y', fare: 300 },
    { name: 'Q', fare: 100 },
  ],
  sliceEdges: [20, 5, 0],
  referenceFare: 100,
  demand: block(12, 30),
  driftSd: { ...block(0, 0), elasticity: [0, 0, 0] },
  priorSd: { ...block(0, 0), elasticity: [0, 0, 0] },
};

/** P(N ≥ count) for a Poisson count. */
function atLeast(count: number, mean: number): number {
  let below = 0;
  for (let at = 0, chance = Math.exp(-mean); at < count; chance *= mean / ++at) below += chance;
  return 1 - below;
}

/** Littlewood's rule: the seats to keep for the dear class. */
function kept(mean: number, ratio = 1 / 3): number {
  let seats = 0;
  while (atLeast(seats + 1, mean) > ratio) seats++;
  return seats;
}

/** Departures as [market, number, bookings in Q, seats], at the end of day 100. */
const onSale = (...rows: [string, number, number, number?][]) =>
  ['market,departure,days_before,class,bookings,capacity,as_of']
    .concat(
      rows.flatMap(([market, departure, booked, seats = '']) =>
        [`Y,0`, `Q,${booked}`].map((cell) => `${market},${departure},20,${cell},${seats},100`),
      ),
    )
    .join('\n');

async function controls(history: string, options: ForecastOptions = {}, markets = [twoFares]) {
  const notices: string[] = [];
  const onNotice = (notice: string) => void notices.push(notice);
  const answer = await forecast(history, markets, { estimator: 'frozen', onNotice, ...options });
  return { ...answer, departures: answer.markets[0].departures, notices };
}

test("limits and bid prices are Littlewood's, on each departure's own seats", async () => {
  const history = onSale(['AB', 106, 3, 40], ['AB', 110, 3, 60]);
  const { departures, controlsCsv } = await controls(history, {
    ahead: 7,
    vectors: true,
    include: ['controls'],
  });
  expect(departures.map(({ limits }) => limits.map(({ date }) => date).join())).toEqual([
    '101,102,103,104,105,106',
    '101,102,103,104,105,106,107',
  ]);
  for (const [index, seats] of [40, 60].entries()) {
    expect(departures[index]).toMatchObject({ capacity: seats, lowestOpenClass: 'Q', caveat: null });
    expect(departures[index].limits[0].classes).toEqual({ Y: seats, Q: seats - kept(12) });
  }
  const { bidPrices, bidPrice } = departures[0];
  expect([bidPrices!.length, bidPrices![3]]).toEqual([40, bidPrice]);
  // No cheap booking is taken at these loads, so a seat is worth the chance that a dear customer needs it.
  expectClose(
    bidPrices!.slice(30),
    Array.from({ length: 10 }, (_, at) => 300 * atLeast(10 - at, 12)),
    0.01,
  );
  const rows = rowsOf(controlsCsv!);
  expect(rows.slice(0, 3)).toEqual([
    ['market', 'departure', 'date', 'class', 'limit'],
    ['AB', '106', '101', 'Y', '40'],
    ['AB', '106', '101', 'Q', String(40 - kept(12))],
  ]);
  expect(rows).toHaveLength(1 + 2 * 13);
});

test('overrides change the demand, the seats and the lowest class of their dates alone, and are marked', async () => {
  const history = onSale(['AB', 106, 3], ['AB', 107, 3], ['AB', 108, 3], ['AB', 109, 3]);
  const overrides =
    'From;To;Demand factor;Capacity;Lowest class\n106;107;1,5;;\n107;;;50;\n108;108;;;y\n300;301;2;;';
  const [plain, { departures, notices, csv }] = [
    await controls(history),
    await controls(history, { overrides, include: ['csv'] }),
  ];
  expect(departures.map(({ overridden, limits }) => [overridden, limits[0].classes.Q])).toEqual([
    [{ demandFactor: 1.5 }, 40 - kept(18)],
    [{ demandFactor: 1.5, capacity: 50 }, 50 - kept(18)],
    [{ lowestClass: 'Y' }, 0],
    [undefined, 40 - kept(12)],
  ]);
  expect(departures[1].final.mean).toBeGreaterThan(plain.departures[1].final.mean);
  expect(departures[3]).toEqual(plain.departures[3]);
  expect(csv!.split('\n')[2]).toMatch(/,"demand × 1.5, capacity 50"$/);
  expect(notices.join()).toMatch(/1 row for no departure that is on sale \(first in row 5\)/);
});

test.each([
  ['from,to\n110,111', /needs a value under/],
  ['from,to,capacity\n111,110,5', /row 2: to "110" lies before from/],
  ['from,to,capacity\n2026-01-01,2026-01-02,5', /must be a number, as the departures are/],
  ['from,to,demand_factor\n110,111,120', /120% is a fifth more/],
  ['from,to,demand_factor\n110,111,+20%', /120% is a fifth more/],
  ['from,to,capacity\n110,111,0', /whole number from 1/],
  ['from,to,lowest_class\n110,111,X', /row 2: .*"X"/],
])('the overrides %j are refused', async (overrides, message) => {
  await expect(controls(onSale(['AB', 110, 3]), { overrides })).rejects.toThrow(message);
});

/** Daily departures up to 410 that sold `[Y, Q]` early and `[Y, Q]` late, as the end of day 400 shows them. */
function flown(sold: (departure: number) => number[]): string {
  const rows = Array.from({ length: 410 }, (_, day) =>
    sold(day + 1)
      .slice(0, day < 400 ? 4 : 2)
      .map((count, cell) => `AB,${day + 1},${cell < 2 ? 20 : 5},${'YQ'[cell % 2]},${count},400`),
  );
  return ['market,departure,days_before,class,bookings,as_of', ...rows.flat()].join('\n');
}

const roomy = { ...twoFares, capacity: 200 };
const onDay = (answer: Awaited<ReturnType<typeof controls>>, day: number) =>
  answer.departures.find(({ departure }) => departure === String(day))!;

test.each([
  ['', roomy],
  [
    ' under overbooking',
    {
      ...roomy,
      cancellation: {
        rate: [
          [0.2, 0.05],
          [0.1, 0],
        ],
        noShow: [0.1, 0.02],
        refund: [1, 1],
      },
    },
  ],
])(
  'a class that is not sold at this time of year stays closed%s, unless the analyst opens it',
  async (_, market) => {
    const history = flown((day) => (day % 364 > 20 && day % 364 < 70 ? [20, 0, 5, 0] : [5, 15, 3, 2]));
    const answer = await controls(history, { overrides: 'from,to,lowest_class\n409,409,Q' }, [market]);
    expect(onDay(answer, 410)).toMatchObject({
      lowestOpenClass: 'Y',
      caveat: expect.stringMatching(/^Q stays closed.*time of year/),
      limits: [{ classes: { Q: 0 } }],
    });
    expect(onDay(answer, 409)).toMatchObject({ lowestOpenClass: 'Q', caveat: null });
    const allYear = await controls(
      flown(() => [5, 15, 3, 2]),
      {},
      [market],
    );
    expect(onDay(allYear, 410).lowestOpenClass).toBe('Q');
  },
);

test('without availability, a class is opened no later and on no fuller a departure than it has been sold', async () => {
  const answer = await controls(
    flown((day) => [0, 10 + (day % 21), 8, 0]),
    {},
    [roomy],
  );
  expect(onDay(answer, 410).limits[0].classes).toEqual({ Y: 200, Q: 30 });
  expect(onDay(answer, 402)).toMatchObject({
    lowestOpenClass: 'Y',
    caveat: expect.stringMatching(/days before departure/),
  });
});

test('a class that has always closed within a slice closes on that day', async () => {
  const [header, ...rows] = flown(() => [5, 15, 3, 2]).split('\n');
  const history = [`${header},open`, ...rows.map((row) => `${row},${row.includes(',5,Q,') ? 0.4 : 1}`)];
  const { limits } = onDay(await controls(history.join('\n'), { ahead: 10 }, [roomy]), 406);
  expect(limits.map(({ classes }) => classes.Q > 0)).toEqual([true, true, true, false, false, false]);
});

const legs = [
  { name: 'A', capacity: 40 },
  { name: 'B', capacity: 500 },
];
const trips = [
  { name: 'AB', legs: ['A'] },
  { name: 'AC', legs: ['A', 'B'] },
];
const both = [twoFares, { ...twoFares, name: 'AC' }];

test('in a network, markets that share a leg share its seats, its demand and its bookings on hand', async () => {
  const history = onSale(
    ['AB', 106, 3],
    ['AB', 107, 3, 70],
    ['AB', 108, 25],
    ['AC', 106, 5],
    ['AC', 107, 5],
    ['AC', 108, 15],
  );
  const { markets, network } = await controls(history, { network: { legs, markets: trips } }, both);
  const limitsOn = (index: number) => markets.map(({ departures }) => departures[index].limits[0].classes);
  // The second leg never fills, so the first is one flight with twice the demand.
  for (const [index, seats] of [40, 70].entries()) {
    expect(limitsOn(index)).toEqual(
      [5, 3].map((others) => ({ Y: seats - others, Q: seats - kept(24) - others })),
    );
  }
  expect(markets.map(({ departures }) => departures[2].lowestOpenClass)).toEqual([null, null]);
  expect(network!.legs.filter(({ leg }) => leg === 'A')).toEqual([
    { leg: 'A', date: '106', capacity: 40, onHand: 8, bidPrice: markets[0].departures[0].bidPrice },
    { leg: 'A', date: '107', capacity: 70, onHand: 8, bidPrice: markets[0].departures[1].bidPrice },
    { leg: 'A', date: '108', capacity: 40, onHand: 40, bidPrice: null },
  ]);
  const whole = { legs, markets: trips.map((trip, index) => ({ ...trip, market: both[index] })) };
  expect((await forecast(history, whole, { estimator: 'frozen' })).network).toEqual(network);
});

test('a trip without bookings, and a market outside the network, are named', async () => {
  const network = { legs, markets: [trips[0], { name: 'BC', legs: ['B'] }] };
  const { notices, markets } = await controls(onSale(['AB', 106, 3], ['AC', 106, 5]), { network }, both);
  expect(notices.join('\n')).toMatch(
    /1 market of the network, such as BC[^]*"AC": The network does not name/,
  );
  expect(markets[1].departures[0].limits[0].classes.Q).toBe(40 - kept(12));
});
