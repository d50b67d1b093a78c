import { CholeskyDecomposition } from 'ml-matrix';
import { expect, test } from 'vitest';
import { expectClose } from '../../../test/helpers/close.js';
import { covarianceOf } from '../../../test/helpers/dense.js';
import { estimatorFor, learn, openWorkspace, variancesOf } from '../../../test/helpers/estimators.js';
import { departuresOf, reshaped } from '../../../test/helpers/forms.js';
import { domestic, small, smallDeparture } from '../../../test/helpers/markets.js';
import { describeDemand } from '../../model/demand/demand.js';
import type { Market } from '../../model/market-fields.js';
import { logit } from '../../parts/logit.js';
import { symmetric } from '../bound/fisher-information.js';
import { simulationStart } from '../bound/start.js';
import { chooseForm } from './form.js';
import { rootOfUncertainty } from './uncertainty.js';

const medium = reshaped(domestic, 12, 5);

test.each(['dense', 'low-rank'])(
  "a %s belief's root is the Cholesky factor of its covariance",
  async (covariance) => {
    const filter = await learn(
      await estimatorFor({ type: 'ukf', covariance }, medium),
      await departuresOf(medium, 6),
    );
    const belief = filter.posterior!;
    const root = belief.root();
    expectClose(
      covarianceOf({ size: belief.size, multiply: (vector, out) => root.multiply(vector, out) })
        .transpose()
        .to1DArray(),
      new CholeskyDecomposition(symmetric(covarianceOf(belief))).lowerTriangularMatrix.to1DArray(),
      1e-8,
      1e-11,
    );
  },
);

test('the same normal numbers give the same first error in both forms, also with constant parameters', () => {
  const driftSd = {
    ...medium.driftSd,
    volume: medium.driftSd.volume.with(2, 0),
    elasticity: [0.01, 0, 0.01],
  };
  const demand = describeDemand({ ...medium, driftSd });
  const normals = demand.state.map((_, index) => Math.sin(index * index));
  const [dense, lowRank] = (['dense', 'low-rank'] as const).map((form) => {
    const error = new Float64Array(normals.length);
    rootOfUncertainty(simulationStart(demand, form), openWorkspace()).multiply(normals, error);
    return error;
  });
  expectClose(lowRank, dense, 1e-4, 1e-6);
});

test.each(['ukf', 'gamma'])(
  'the covariance that %s multiplies by has its variances on the diagonal',
  async (type) => {
    const estimator = await learn(await estimatorFor(type, small), Array(5).fill(smallDeparture));
    const covariance = covarianceOf({
      size: estimator.estimate.length,
      multiply: estimator.multiply.bind(estimator),
    });
    expectClose(covariance.diag(), variancesOf(estimator), 1e-10);
    expectClose(covariance.to1DArray(), covariance.transpose().to1DArray(), 1e-9, 1e-14);
  },
);

test.each([
  ['dense', 'low-rank'],
  ['low-rank', 'dense'],
])('a state that was saved %s goes on so where a new filter would be %s', async (saved, fresh) => {
  const departures = await departuresOf(medium, 12);
  const whole = await learn(
    await estimatorFor({ type: 'ukf', covariance: saved }, medium),
    departures.slice(0, -1),
  );
  const resumed = await estimatorFor({ type: 'ukf', covariance: fresh }, medium);
  await resumed.restore!(await whole.save!());
  for (const filter of [whole, resumed]) {
    filter.predict!();
    await filter.update(departures.at(-1)!);
  }
  expect([resumed.estimate, variancesOf(resumed)]).toEqual([whole.estimate, variancesOf(whole)]);
});

test('a saved covariance of the wrong length is refused by name', async () => {
  const filter = await estimatorFor({ type: 'ukf', covariance: 'low-rank' }, small);
  const saved = await filter.save!();
  expect(() => filter.restore!({ ...saved, columns: [1, 2] })).toThrow(
    'its columns is not rows of 18 numbers',
  );
  expect(() => filter.restore!({ estimate: saved.estimate, covariance: [1] })).toThrow(
    'its covariance is not 171 numbers',
  );
});

test('auto takes low-rank where it is faster, and dense for a small history or another model', () => {
  const formOf = (market: Market, use: 'study' | 'history') =>
    chooseForm('auto', describeDemand(market), use);
  expect(formOf(domestic, 'study')).toBe('low-rank');
  expect(formOf(domestic, 'history')).toBe('dense');
  expect(formOf(reshaped(domestic, 40, 14), 'history')).toBe('low-rank');
  expect(formOf(small, 'study')).toBe('dense');
  expect(formOf({ ...reshaped(domestic, 4, 64), driftCorrelation: { class: 0.5 } }, 'study')).toBe('dense');
  expect(chooseForm('auto', describeDemand(domestic, logit), 'study')).toBe('dense');
  expect(() => chooseForm('low-rank', describeDemand(small, logit), 'study')).toThrow(
    /needs the hybrid demand model/,
  );
  expect(() => chooseForm('dense', describeDemand(reshaped(small, 70, 60)), 'study')).toThrow(
    /at most 4000 parameters/,
  );
});
