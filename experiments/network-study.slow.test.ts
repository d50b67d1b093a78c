import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { NETWORK_CONTROLS } from '../engine/control/network/names.js';
import { backend } from '../test/helpers/estimators.js';
import { small } from '../test/helpers/markets.js';
import { alone, twoLegs } from '../test/helpers/networks.js';
import { drawReport } from './report/report.js';
import { rowSchema, type SimulationRow } from './row.js';
import { runStudy } from './run-study.js';
import { runSimulations } from './simulate.js';
import { average } from './statistics/intervals.js';
import { parseStudy } from './study.js';

const base = { networks: [twoLegs([30, 25])], replications: 2, departures: 10, burnIn: 5 };
const run = (change: object) => runStudy({ ...base, estimators: ['ukf'], ...change }, { backend });
const rowsOf = async (change: object) => (await run(change)).simulations.map(timeless);
const timeless = (row: SimulationRow) => ({ ...row, estimatorSeconds: 0 });
test('the network of one leg and one market gives the rows of its flight', async () => {
  const estimators = ['ukf', 'se'];
  expect(await rowsOf({ networks: [alone()], estimators })).toEqual(
    await rowsOf({ networks: undefined, markets: [small], estimators }),
  );
});

const cancellation = {
  rate: [0, 1, 2].map(() => [0.2, 0.1, 0.1, 0.05]),
  noShow: [0.1, 0.1, 0.05, 0.05],
  refund: [1, 0.5, 0, 0],
};
const overbooked = twoLegs([30, 25], { ...small, cancellation, deniedBoardingCost: 1000 });

test.each([base.networks[0], overbooked])('with known demand the revenue gap is 0: %#', async (network) => {
  for (const row of await rowsOf({ networks: [network], estimators: ['frozen', 'ukf'], drift: 0 })) {
    expect(row).toMatchObject({
      squaredError: 0,
      revenue: row.perfectRevenue,
      expectedRevenue: row.perfectExpectedRevenue,
    });
    expect(row.network!.markets.lostRevenue).toEqual([0, 0, 0]);
  }
});

test('a network that ignores cancellations denies nobody, flies emptier and earns less', async () => {
  const rules = ['known', 'none', 'learnt', 0.1].map((overbooking) => ({
    type: 'ukf',
    label: String(overbooking),
    overbooking,
  }));
  const rows = await rowsOf({ networks: [overbooked], estimators: rules, replications: 1, departures: 60 });
  const [known, none, learnt, allowance] = rows;
  expect(none.deniedBoardings).toBe(0);
  expect(known.deniedBoardings).toBeGreaterThan(0);
  for (const row of [known, learnt, allowance]) expect(row.emptySeats).toBeLessThan(none.emptySeats!);
  for (const row of [known, learnt]) expect(row.expectedRevenue).toBeGreaterThan(none.expectedRevenue);
  expect(allowance.deniedBoardings).toBeGreaterThan(0);
});

test.each([base.networks[0], alone()])(
  'a row is the same alone and in a batch, under every control: %#',
  async (network) => {
    const estimators = [
      ...NETWORK_CONTROLS.map((control) => ({ type: 'ukf', label: control, control, resolves: 1 })),
      { type: 'gamma', cluster: 'alike' },
    ];
    const study = parseStudy({ ...base, networks: [network], estimators, dissimilarity: 0.1 });
    const indices = [...Array.from({ length: 2 * estimators.length }).keys()];
    const together = await runSimulations(study, indices, backend);
    for (const index of indices) {
      const [row] = await runSimulations(study, [index], backend);
      expect(timeless(rowSchema.parse(row))).toEqual(timeless(together[index]));
      expect(row.loadFactor).toBeLessThanOrEqual(1);
    }
  },
);

test("the report draws the network and its markets by size, and a leg's name stays text", async () => {
  const name = '<dfn>&';
  const network = {
    legs: [
      { name, capacity: 30 },
      { name: 'B', capacity: 25 },
    ],
    markets: [[name], [name, 'B']].map((legs) => ({ market: small, legs })),
  };
  const { summary, simulations } = await run({ networks: [network], estimators: ['ukf', 'independent'] });
  const { html, figures } = drawReport(summary, simulations);
  expect(figures.map((figure) => figure.name)).toEqual(expect.arrayContaining(['network', 'network-sizes']));
  const { document } = parseHTML(html);
  expect(document.querySelectorAll('dfn').length).toBe(0);
  const best = simulations.filter(({ estimator }) => estimator === 'ukf');
  const load = Math.round(100 * average(best.map((row) => row.network!.legs.loadFactor[0])));
  expect(document.body.textContent).toContain(`${name}: ${load}% of 30`);
});
