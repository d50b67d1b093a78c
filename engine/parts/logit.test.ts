import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { Random, randomKey } from '../../kernels/random.js';
import { expectClose } from '../../test/helpers/close.js';
import { differentiate, openCells } from '../../test/helpers/dense.js';
import { domestic, observationOf, small, smallDeparture } from '../../test/helpers/markets.js';
import { closestState } from '../inference/likelihood/closest-state.js';
import { createCustomers } from '../model/customers.js';
import { createLinearization, createOffers } from '../model/demand/demand-model.js';
import { describeDemand } from '../model/demand/demand.js';
import { logit } from './logit.js';

const model = logit.create(small);
const state = [12, 20, 9, 0.9, 1.2, 1.5, 4, 3, 2];

/** The textbook's shares, for the classes of a slice down to `cheapest`. */
function shares(at: number[], slice: number, cheapest: number) {
  const root = Math.sqrt((small.sliceEdges[slice] + small.sliceEdges[slice + 1]) / 2);
  const knots = [360, 60, 0].map(Math.sqrt);
  const interpolate = (values: number[]) =>
    values.reduce(
      (sum, value, own) =>
        sum +
        knots.reduce(
          (term, knot, other) => (other === own ? term : (term * (root - knot)) / (knots[own] - knot)),
          value,
        ),
      0,
    );
  const weights = small.classes.map(({ fare }, place) =>
    place > cheapest
      ? 0
      : Math.exp(interpolate(at.slice(6)) * (interpolate(at.slice(3, 6)) - fare / small.referenceFare)),
  );
  return weights.map((weight) => weight / weights.reduce((a, b) => a + b, 1));
}

const rates = (at: number[]) =>
  openCells(smallDeparture).map((cell) => {
    const slice = Math.floor(cell / 4);
    return [0, 1, 2, 3].reduce(
      (sum, cheapest) =>
        sum + smallDeparture.lowest[4 * slice + cheapest] * at[slice] * shares(at, slice, cheapest)[cell % 4],
      0,
    );
  });

test('h and its Jacobian equal the textbook and its finite differences', () => {
  const linearization = createLinearization(model);
  const { rows, expected } = linearization;
  const perCell = new Float64Array(12).fill(NaN);
  model.expect(Float64Array.from(state), smallDeparture, perCell);
  model.linearize(Float64Array.from(state), smallDeparture, linearization);
  const jacobian = Matrix.zeros(rows.count, 9);
  rows.values
    .subarray(0, 7 * rows.count)
    .forEach((value, at) => jacobian.set(Math.floor(at / 7), rows.columns[at], value));
  expectClose(
    perCell.filter((rate) => rate !== 0),
    rates(state),
    1e-12,
  );
  expectClose(expected.subarray(0, rows.count), rates(state), 1e-12);
  expectClose(jacobian.to1DArray(), differentiate(rates, state).to1DArray(), 1e-6, 1e-8);
});

test('the offers, and the choices of drawn customers under each, follow the shares', () => {
  const offers = createOffers(model);
  const customers = createCustomers(50, 4);
  const random = new Random(randomKey(1));
  const departures = 4000;
  const counts = new Float64Array(48);
  model.offers(Float64Array.from(state), offers);
  for (let departure = 0; departure < departures; departure++) {
    model.drawCustomers(Float64Array.from(state), random.seek(departure), customers);
    for (let at = 0; at < 4 * customers.count; at++) {
      const slice = small.sliceEdges.findLastIndex((edge) => edge > customers.times[Math.floor(at / 4)]);
      if (customers.choices[at] > 0) counts[16 * slice + 4 * (at % 4) + customers.choices[at] - 1]++;
    }
  }
  const expected = new Matrix(
    Array.from({ length: 12 }, (_, cell) =>
      shares(state, cell >> 2, cell % 4).map((share) => share * state[cell >> 2]),
    ),
  );
  const fares = Matrix.columnVector(small.classes.map(({ fare }) => fare));
  expectClose(offers.demand, expected.sum('row'), 1e-12);
  expectClose(offers.revenue, expected.mmul(fares).to1DArray(), 1e-12);
  // The root of a Poisson count has a standard deviation of one half.
  expectClose(counts.map(Math.sqrt), expected.mul(departures).sqrt().to1DArray(), 0, 2);
});

test('the closest state to a model is its own', () => {
  const truth = Float64Array.from(state, (value, index) => (index < 3 ? 1e4 * value : value));
  const guess = truth.map((value, index) => value * (index % 2 ? 0.7 : 1.3));
  expectClose(closestState({ model, state: truth }, model, guess), truth, 1e-3);
});

test("a market's logit model sells as many seats over the nested offers, and drifts by the same shares", () => {
  const [asHybrid, asLogit] = [describeDemand(domestic), describeDemand(domestic, logit)];
  const [expected, fitted] = [asHybrid, asLogit].map((demand) => {
    const offers = createOffers(demand.model);
    demand.model.offers(demand.state, offers);
    return Matrix.from1DArray(22, 14, offers.demand).sum('row');
  });
  expectClose(fitted, expected, 1e-3);
  const { sd } = asLogit.drift.at(asLogit.state);
  expectClose(
    sd.map((value, index) => value / asLogit.state[index]).subarray(22),
    Array(6).fill(0.015),
    1e-9,
  );
});

test('nothing on sale sells nothing', () => {
  const expected = new Float64Array(12).fill(1);
  model.expect(Float64Array.from(state), observationOf([[]], Array(3).fill([0, 0, 0, 0])), expected);
  expect(Math.max(...expected)).toBe(0);
});
