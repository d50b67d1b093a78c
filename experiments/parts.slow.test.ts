import { expect, test } from 'vitest';
import { createBidPriceControl } from '../engine/control/control.js';
import { hybrid } from '../engine/model/demand/hybrid.js';
import { withOwnParts } from '../engine/parts/own-parts.js';
import { parseEstimator } from '../engine/parts/table.js';
import { ReplicationTruth } from '../engine/simulation/replication-truth.js';
import { createScenario } from '../engine/simulation/scenario.js';
import { estimatorFor } from '../test/helpers/estimators.js';
import { domestic, small } from '../test/helpers/markets.js';
import { base, everyPart, labelled, rowsOf } from '../test/helpers/parts.js';
import { planStudy } from './plan.js';
import { builtInStudies } from './studies.js';
import { parseStudy } from './study.js';

test.each(['hybrid', 'logit'])('no row depends on its batch, with %s customers', async (trueModel) => {
  const study = { estimators: everyPart, trueModel, dissimilarity: 0.2, replications: 2 };
  expect(await rowsOf(study, { alone: true })).toEqual(await rowsOf(study));
});

test('the defaults by name, no exploration and a pool of one change nothing', async () => {
  const [plain, ...others] = await rowsOf({
    dissimilarity: 0.3,
    estimators: labelled(
      {},
      { control: 'bid-price', model: 'hybrid', pool: 1 },
      { policy: 'thompson', exploration: 0 },
      { policy: 'information', exploration: 0 },
    ),
  });
  expect(others).toMatchObject([plain, plain, { revenue: plain.revenue, curves: plain.curves }]);
  expect(await rowsOf({ estimators: ['ukf'] })).toEqual([plain]);
});

test('only an estimator of the true model has an efficiency', async () => {
  const estimators = labelled({}, { model: 'hybrid' }, { model: 'logit' }, { type: 'gamma' });
  const measured = async (trueModel: string) =>
    (await rowsOf({ estimators, trueModel })).map(({ bound }) => bound !== null);
  expect(await measured('hybrid')).toEqual([true, true, false, true]);
  expect(await measured('logit')).toEqual([true, false, true, false]);
});

test('the measured market lies as far from the others as they lie from each other', () => {
  const { markets } = new ReplicationTruth({
    scenario: createScenario(domestic),
    names: [1],
    availability: 'exact',
    dissimilarity: 0.2,
    estimators: [parseEstimator({ type: 'ukf', pool: 3 })],
  });
  for (const [at, { state }] of markets.entries()) {
    const other = markets[(at + 1) % 3].state;
    const squares = state.reduce((sum, value, index) => sum + Math.log(value / other[index]) ** 2, 0);
    expect(Math.abs(Math.sqrt(squares / state.length / 2) - 0.2)).toBeLessThan(0.025);
  }
});

test("a user's own estimator, control, policy and model stand in for built-in ones", async () => {
  const parts = withOwnParts({
    estimators: { still: { create: ({ initialEstimate }) => ({ estimate: initialEstimate, update() {} }) } },
    controls: { mine: { create: createBidPriceControl } },
    policies: { mine: { exploration: 1, create: ({ belief }) => ({ decide: () => belief.mean }) } },
    models: { mine: { ...hybrid } },
  });
  const estimators = labelled({ type: 'still' }, { control: 'mine', policy: 'mine' });
  expect(await rowsOf({ estimators, trueModel: 'mine' }, { parts })).toEqual(
    await rowsOf({ estimators: ['frozen', 'ukf'] }),
  );
  expect(() => parseStudy({ ...base, estimators })).toThrow('unknown estimator "still"');
  expect(() => withOwnParts({ models: { hybrid } })).toThrow('models: "hybrid" is taken');
});

test.each([
  [{ type: 'gamma', model: 'logit' }, 'model: gamma works on the hybrid model only'],
  [{ type: 'mle', pool: 3 }, 'pool: needs variances'],
  [{ type: 'pf', policy: 'thompson' }, 'policy: needs the whole covariance, which pf does not keep'],
  [{ policy: 'thompson', pool: 2 }, 'policy: needs the whole covariance, which pooling loses'],
  [{ policy: 'information', control: 'emsr-b' }, 'control: emsr-b goes by the fares alone'],
  [{ exploration: 2 }, 'exploration: has no effect without "policy"'],
  [{ assumedDissimilarity: 0.1 }, 'assumedDissimilarity: has no effect without "pool"'],
  [{ control: 'emsrb' }, 'control: unknown control "emsrb"; did you mean "emsr-b"?'],
])('refuses %j', (choice, message) => {
  expect(() => parseStudy({ ...base, estimators: labelled({}, choice) })).toThrow(`estimators[1].${message}`);
  expect(() => parseEstimator({ type: 'ukf', ...choice })).toThrow(message);
});

test('refuses a bad combination that only a sweep makes, and another model on a history', async () => {
  const sweep = { setting: 'pool', values: [1, 4] };
  expect(() => parseStudy({ ...base, estimators: ['ukf', 'se'], sweep })).toThrow('estimators[1].pool');
  await expect(estimatorFor({ type: 'ukf', model: 'logit' }, small)).rejects.toThrow('is for simulations');
});

test('a sweep of the exploration runs a greedy estimator once', () => {
  const sweep = { setting: 'exploration', values: [0.5, 2] };
  const study = parseStudy({ ...base, estimators: labelled({}, { policy: 'thompson' }), sweep });
  expect(planStudy(study).map((simulation) => simulation.point[0])).toEqual([null, 0.5, 2]);
});

test.each([...builtInStudies])('the built-in study %s is valid', (name, study) => {
  expect(parseStudy(study).name).toBe(name);
});
