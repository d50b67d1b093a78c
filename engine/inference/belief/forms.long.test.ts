import { EigenvalueDecomposition } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { covarianceOf } from '../../../test/helpers/dense.js';
import { backend, estimatorFor, learn } from '../../../test/helpers/estimators.js';
import { compareForms, departuresOf, type Distance, reshaped } from '../../../test/helpers/forms.js';
import { domestic, small } from '../../../test/helpers/markets.js';
import { describeDemand } from '../../model/demand/demand.js';
import { historyStart, simulationStart } from '../bound/start.js';

function expectNear({ mean, sd, trace }: Distance) {
  expect(mean).toBeLessThan(0.005);
  expect(sd).toBeLessThan(0.002);
  expect(trace).toBeLessThan(0.0002);
}

const proportional = { ...reshaped(domestic, 12, 5), proportionalDrift: { offset: 0.01 } };

describe('the low-rank UKF and bound stay near the dense ones', () => {
  test.each([
    ['domestic', domestic, 40],
    ['many slices', reshaped(domestic, 40, 3), 100],
    ['many classes', reshaped(domestic, 4, 30), 100],
    ['correlated drift', { ...proportional, driftCorrelation: { all: 0.2, class: 0.2, slice: 0.2 } }, 150],
  ])('on %s, from a diagonal prior and from the steady state', async (_, market, count) => {
    const departures = await departuresOf(market, count);
    for (const start of [historyStart, simulationStart]) {
      const distance = await compareForms(market, departures, start, backend);
      expectNear(distance);
      expect(distance.rank).toBeLessThan(describeDemand(market).model.size * 0.75);
    }
  });

  test('throughout 10,000 departures', async () => {
    const market = reshaped(domestic, 10, 3);
    const departures = Array(10)
      .fill(await departuresOf(market, 1000))
      .flat();
    expectNear(await compareForms(market, departures, simulationStart, backend));
  });
});

test('the covariance stays positive definite over 10,000 departures', async () => {
  const departures = await departuresOf(small, 10_000);
  for (const choice of ['dense', 'low-rank'].map((covariance) => ({ type: 'ukf', covariance }))) {
    const { posterior } = await learn(await estimatorFor(choice, small), departures);
    const { realEigenvalues } = new EigenvalueDecomposition(covarianceOf(posterior!), {
      assumeSymmetric: true,
    });
    expect(Math.min(...realEigenvalues)).toBeGreaterThan(1e-6);
  }
});
