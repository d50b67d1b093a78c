import { expect, test } from 'vitest';
import { expectClose } from '../test/helpers/close.js';
import { small, smallDeparture } from '../test/helpers/markets.js';
import { runStudy } from './run-study.js';
import { createLinearization, createOffers } from '../engine/model/demand/demand-model.js';
import { LogitModel } from '../engine/model/demand/logit-model.js';
import { adoptModel, type OwnChoiceModel } from '../engine/parts/own-model.js';

const logit: OwnChoiceModel = {
  tastes: { reservation: 1.2, sensitivity: 3 },
  choose({ prices }, { reservation, sensitivity }) {
    const attractions = prices.map((price) => Math.exp(sensitivity * (reservation - price)));
    const total = attractions.reduce((sum, each) => sum + each, 1);
    return attractions.map((each) => each / total);
  },
};

test('a logit rule of choice gives the offers, bookings and slopes of the built-in logit model', () => {
  const figures = (model, state: number[], slopes: (row: number[]) => number[]) => {
    const [offers, at] = [createOffers(model), createLinearization(model)];
    model.offers(Float64Array.from(state), offers);
    model.linearize(Float64Array.from(state), smallDeparture, at);
    const { count, starts, values } = at.rows;
    const rows = Array.from({ length: count }, (_, row) =>
      slopes([...values.subarray(starts[row], starts[row + 1])]),
    );
    return [...offers.demand, ...offers.revenue, ...at.expected, ...rows.flat()];
  };
  expectClose(
    figures(adoptModel('mine', logit).create(small), [9, 12, 5, 1.2, 3], (row) => row),
    figures(new LogitModel(small), [9, 12, 5, 1.2, 1.2, 1.2, 3, 3, 3], ([own, a, b, c, d, e, f]) => [
      own,
      a + b + c,
      d + e + f,
    ]),
    1e-6,
  );
});

const study = {
  markets: [small],
  estimators: ['ukf'],
  trueModel: 'mine',
  replications: 20,
  departures: 30,
  burnIn: 0,
};

test('its customers pay what it expects of them', async () => {
  const { simulations } = await runStudy(study, { models: { mine: logit } });
  const errors = simulations.map((row) => row.perfectRevenue / row.perfectExpectedRevenue - 1);
  const mean = errors.reduce((sum, error) => sum + error) / errors.length;
  const standardError = Math.sqrt(errors.reduce((sum, error) => sum + (error - mean) ** 2, 0) / (20 * 19));
  expect(Math.abs(mean)).toBeLessThan(3.5 * standardError);
});

test.each([
  [{ ...logit, tastes: { reservation: -1 } }, 'tastes.reservation: must be above 0'],
  [{ tastes: {} }, 'choose: must be a function'],
  [{ ...logit, choose: ({ prices }) => prices.map(() => 0.6) }, 'adding up to 1 at most'],
  [{ ...logit, choose: () => [NaN] }, 'it gave NaN'],
  [{ ...logit, choose: ({ prices }) => prices.map(() => 0) }, 'so few customers buy'],
  [{ ...logit, choose: ({ fares }) => fares.map(Math.sqrt) }, 'mine: choose failed: '],
  [{ create() {} }, 'read: must be a function'],
])('says what is wrong with a model, case %#', async (mine, message) => {
  await expect(runStudy(study, { models: { mine } })).rejects.toThrow(message);
});

const cells = () => new Float64Array(12);

test.each([
  [{}, 'create: must be a function'],
  [{ create: () => ({}) }, 'with "plan" and "optimize"'],
  [
    { create: () => ({ plan: { marginalFares: [1] }, optimize() {} }) },
    'plan.marginalFares must be a Float64Array of 12',
  ],
  [
    {
      create: () => ({
        plan: { marginalFares: cells(), marginalDemand: cells().fill(NaN), bidPrices: null },
        optimize() {},
      }),
    },
    'plan.marginalDemand[0] is NaN',
  ],
])('says what is wrong with a control, case %#', async (mine, message) => {
  const estimators = [{ type: 'se', control: 'mine' }];
  await expect(runStudy({ markets: [small], estimators }, { controls: { mine } })).rejects.toThrow(message);
});

const counting = (measures: (updates: number) => unknown) => ({
  create({ initialEstimate }) {
    let updates = 0;
    return { estimate: initialEstimate, update: () => void updates++, measures: () => measures(updates) };
  },
});
const measured = { markets: [small], estimators: ['mine', 'se'], replications: 2, departures: 6, burnIn: 2 };

test("an estimator's own measures are averaged after the burn-in, and reach the tables and the report", async () => {
  const run = await runStudy(measured, {
    estimators: { mine: counting((updates) => ({ '<seen>': updates })) },
  });
  expect(run.summary.results[0].own).toEqual({ '<seen>': { mean: 4.5, low: 4.5, high: 4.5 } });
  const files = Object.fromEntries((await run.artifacts()).map(({ name, text }) => [name, text]));
  expect(files['results.csv']).toContain('mine,all,all,,own.<seen>,4.5,4.5,4.5');
  expect(files['simulations.csv']).toMatch(/,own\.<seen>\r?\nmine,.*,4\.5\r?\nse,.*,\r?\n/);
  expect(files['report.html']).toContain('&#60;seen&#62;');
});

test.each([
  [() => ({ a: NaN }), 'finite numbers'],
  [(updates: number) => ({ [`at ${updates}`]: 1 }), 'must keep their names'],
])('says what is wrong with own measures, case %#', async (measures, message) => {
  await expect(runStudy(measured, { estimators: { mine: counting(measures) } })).rejects.toThrow(message);
});
