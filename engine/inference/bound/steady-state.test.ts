import { inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { expectClose } from '../../../test/helpers/close.js';
import { differentiate, rates } from '../../../test/helpers/dense.js';
import { observationOf, small, zeroLike } from '../../../test/helpers/markets.js';
import { toVector } from '../../model/block.js';
import { describeDemand } from '../../model/demand/demand.js';
import type { Market } from '../../model/market-fields.js';
import { scaleMarket } from '../../model/market.js';
import type { Form } from '../belief/form.js';
import { floorWarning, simulationStart } from './start.js';
import { steadyState } from './steady-state.js';

function entries(market: Market, form: Form) {
  const start = steadyState(describeDemand(market), form)!;
  const indices = [...Array(start.size).keys()];
  return new Matrix(indices.map((row) => indices.map((column) => start.at(row, column))));
}

const partlyConstant = {
  ...small,
  driftSd: { ...small.driftSd, volume: [0.2, 0, 0.2], elasticity: [0, 0.03, 0] },
};

const FORMS: Form[] = ['dense', 'low-rank'];
const markets = [small, partlyConstant, scaleMarket(small, 1, 1e-4), scaleMarket(small, 1000, 10)];

test.each(FORMS.flatMap((form) => markets.map((market) => ({ form, market }))))(
  'the $form one is the fixed point of the recursion, case %#',
  ({ form, market }) => {
    const state = [...toVector(market.demand)];
    const information = Matrix.zeros(state.length, state.length);
    for (let offer = 1; offer <= 4; offer++) {
      const seen = observationOf([[]], Array(3).fill([1, 2, 3, 4].map((place) => Number(place <= offer))));
      const jacobian = differentiate((at) => rates(market, at, seen), state);
      information.add(
        jacobian
          .transpose()
          .mmul(jacobian.clone().divColumnVector(rates(market, state, seen)))
          .div(4),
      );
    }
    const before = entries(market, form);
    // What an observation takes away, P − (P⁻¹ + M)⁻¹, is what the drift adds.
    const taken = before
      .mmul(information)
      .mmul(inverse(Matrix.eye(state.length).add(before.mmul(information))))
      .mmul(before);
    const drift = Matrix.diag([...toVector(market.driftSd)]).pow(2);
    expectClose(taken.to1DArray(), drift.to1DArray(), 1e-6, (form === 'dense' ? 1e-7 : 1e-5) * drift.max());
  },
);

test.each(FORMS)('without drift nothing stays uncertain: %s', (form) => {
  expect(entries({ ...small, driftSd: zeroLike(small.driftSd) }, form).norm()).toBe(0);
});

test('two slices cannot identify three drifting elasticities, so a simulation starts from priorSd or asks for one', () => {
  const part = ({ independent, volume, elasticity }: Market['demand']) => ({
    independent: independent.slice(1),
    volume: volume.slice(1),
    elasticity,
  });
  const market = {
    ...small,
    sliceEdges: [102, 94, 0],
    demand: part(small.demand),
    driftSd: part(small.driftSd),
    priorSd: part(small.priorSd!),
  };
  expect(steadyState(describeDemand(market))).toBeNull();
  expect(simulationStart(describeDemand(market)).at(0, 0)).toBe(0.0546 ** 2);
  expect(() => simulationStart(describeDemand({ ...market, priorSd: undefined }))).toThrow(
    /priorSd: is needed/,
  );
});

test('warns where the uncertainty nears the value', () => {
  const warning = (market: Market) =>
    floorWarning(describeDemand(market), simulationStart(describeDemand(market)));
  expect(warning(scaleMarket(small, 1, 0.1))).toBeNull();
  expect(warning(scaleMarket(small, 1, 10))).toMatch(/efficiency may pass 1/);
});
