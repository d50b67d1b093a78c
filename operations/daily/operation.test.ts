import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { daily, fit, forecast, importBookings } from '../../index.js';
import { COLUMNS, group, LATER, MONDAY, morningExport, TUESDAY } from '../../test/helpers/morning.js';

const ROUTES = { north: 20, south: 8 };
const settings = { import: COLUMNS, fit: { capacity: 40 }, markets: { SOUTH: { fit: { capacity: 12 } } } };
const mondayExport = morningExport(MONDAY, ROUTES);
const monday = await daily(mondayExport, settings, { include: ['csv', 'history'] });
const north = morningExport(MONDAY, { north: 20 });

test('each market gets what the three operations give it with its own settings', async () => {
  const { history } = await importBookings(mondayExport, { ...COLUMNS, asOf: MONDAY });
  expect(monday).toMatchObject({ asOf: MONDAY, history, unit: 'seats', failed: [], changes: [] });
  const markets = [];
  for (const [index, capacity] of [40, 12].entries())
    markets.push((await fit(history, { capacity })).markets[index].market);
  const apart = await forecast(history, markets, { include: ['csv', 'controls'] });
  expect(monday.markets.map(({ market, capacity }) => [market, capacity])).toEqual([
    ['north', 40],
    ['south', 12],
  ]);
  expect(monday.markets.map(({ departures }) => departures)).toEqual(
    apart.markets.map(({ departures }) => departures),
  );
  expect([monday.forecastCsv, monday.controlsCsv]).toEqual([apart.csv, apart.controlsCsv]);
});

test("the next morning's first change is the group that booked", async () => {
  const { since, changes, changesCsv } = await daily(morningExport(TUESDAY, ROUTES, group(25)), settings, {
    since: monday,
    include: ['csv'],
  });
  expect(since).toBe(MONDAY);
  expect(changes[0]).toMatchObject({ market: 'north', departure: LATER });
  const { before, after } = changes.find(({ kind }) => kind === 'bookings');
  expect(after - before).toBeGreaterThanOrEqual(25);
  expect(parse(changesCsv, { columns: true }).map((row) => Number(row.revenue_at_stake))).toEqual(
    changes.map(({ revenueAtStake }) => revenueAtStake),
  );
});

test('proposed settings hold no date, and give the same answer when they are handed back', async () => {
  const first = await daily(north);
  expect(first.settings.import).toMatchObject({ departure: 'flight_date', edges: first.imported.sliceEdges });
  expect(JSON.stringify(first.settings)).not.toMatch(/\d{4}-\d\d/);
  expect(first.markets[0].warnings.join()).toContain('`fit.capacity`');
  const again = await daily(north, JSON.stringify(first.settings), { since: JSON.stringify(first) });
  expect([again.markets, again.changes]).toEqual([first.markets, []]);
});

test('a history needs no import', async () => {
  const { markets, imported } = await daily(monday.history, { ...settings, import: undefined });
  expect([markets, imported]).toEqual([monday.markets, undefined]);
});

test('markets that fail are named, and stop no other', async () => {
  const bookings = morningExport(MONDAY, ROUTES, [`<b>new,${LATER},${MONDAY},Y,200`]);
  const markets = {
    south: { forecast: { overrides: [{ from: LATER, to: LATER, lowest_class: 'Z' }] } },
    west: { fit: { capacity: 9 } },
  };
  const answer = await daily(bookings, { ...settings, markets }, { include: ['report'] });
  expect(answer.failed.map(({ market }) => market)).toEqual(['<b>new', 'south']);
  expect(answer.markets.map(({ market }) => market)).toEqual(['north']);
  expect(answer.warnings.join()).toContain('"west"');
  expect(answer.report).toContain('&#60;b&#62;new');
  expect(answer.report).not.toContain('<b>new');
});

test("settings may be spelled as flags, and a hotel's answer speaks of rooms", async () => {
  const text = `unit: rooms
import: { departure: flight_date, booked: booked, class: class, price: fare, edges: '30,14,7,0' }
fit:
  Reference-Fare: '130'
forecast:
`;
  const shares = [];
  const { markets, report } = await daily(north, text, {
    include: ['report'],
    onProgress: (done, total) => shares.push(done / total),
  });
  expect(markets[0].warnings.join()).toContain('fullest night');
  expect(report.replaceAll(/<[^>]*>/g, '')).not.toMatch(/\b(seats?|flights?|passengers?)\b/);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.at(-1)).toBe(1);
});

describe('an error names its setting', () => {
  test.each([
    [{ imports: {} }, /unknown key "imports"; did you mean "import"/],
    [{ fit: { capasity: 3 } }, /fit: unknown key "capasity"; did you mean "capacity"/],
    [{ markets: { north: { fit: { capacity: 0 } } } }, /markets.north.fit.capacity: must be at least 1/],
    [{ markets: { north: {}, North: {} } }, /markets.North: is named twice/],
    [{ import: { ...COLUMNS, booked: 'sold' } }, /^settings: import.booked: /],
    [{ forecast: { overrides: 'overrides.csv' } }, /settings.forecast.overrides: names a file/],
  ])('%j', async (wrong, message) => {
    await expect(daily(north, wrong)).rejects.toThrow(message);
  });

  test('or the earlier answer', async () => {
    await expect(daily(north, {}, { since: 'market,departure' })).rejects.toThrow(
      /^since: must be an earlier answer/,
    );
  });
});
