import { expect, test } from 'vitest';
import { expectClose } from '../../test/helpers/close.js';
import { backend } from '../../test/helpers/estimators.js';
import { drawHistory } from '../../test/helpers/histories.js';
import { small, smallDeparture, zeroLike } from '../../test/helpers/markets.js';
import { estimateHistory } from '../analysis/estimate/estimate.js';
import { fitMarket } from '../analysis/fit/fit.js';
import { parseEstimator } from '../parts/table.js';
import { toVector } from './block.js';
import { createLinearization } from './demand/demand-model.js';
import { describeDemand } from './demand/demand.js';
import type { Market } from './market-fields.js';
import { scaleMarket } from './market.js';

const cheaper = (market: Market): Market => ({
  ...market,
  classes: market.classes.map(({ name, fare }) => ({ name, fare: 0.75 * fare })),
});
const faresOf = ({ classes }: Market) =>
  Float64Array.from({ length: 12 }, (_, cell) => classes[cell % 4].fare);

test('a departure at other fares has the bookings and the slopes of a market with those fares, in any state', () => {
  const { model, effects, state } = describeDemand(small);
  const then = describeDemand(cheaper(small)).model;
  const shifted = effects.atFaresMet({ ...smallDeparture, fares: faresOf(cheaper(small)) }, state);
  const other = state.map((value) => 1.3 * value);
  const [found, wanted] = [createLinearization(model), createLinearization(model)];
  model.linearize(other, shifted, found);
  then.linearize(other, smallDeparture, wanted);
  expectClose(found.expected, wanted.expected, 1e-12);
  expectClose(found.rows.values, wanted.rows.values, 1e-12, 1e-12);
});

test('fares that are the same, missing or in another unit change nothing', () => {
  const { effects, state } = describeDemand(small);
  for (const times of [1, NaN, 0, 100]) {
    const departure = { ...smallDeparture, fares: faresOf(small).map((fare) => fare * times) };
    expect(effects.rescaled(departure, 0, state)).toBe(departure);
  }
});

test('fit and the filters find the volumes from bookings that mostly met lower fares', async () => {
  const truth = { ...scaleMarket(small, 10), driftSd: zeroLike(small.driftSd) };
  const at = (market: Market, seed: number) =>
    drawHistory(market, { length: 300, seed, closures: true }).map((departure) => ({
      ...departure,
      fares: faresOf(market),
    }));
  const departures = [...at(cheaper(truth), 1).slice(0, 280), ...at(truth, 2).slice(280)];
  const { market } = await fitMarket(
    departures,
    truth,
    { name: 'fitted', referenceFare: truth.referenceFare },
    backend,
  );
  expectClose(market.demand.volume, truth.demand.volume, 0.08);
  for (const name of ['ukf', 'gamma']) {
    const { estimate } = await estimateHistory(
      { departures, notices: [] },
      truth,
      parseEstimator(name),
      backend,
    );
    expectClose(toVector(estimate).subarray(12, 15), truth.demand.volume, 0.08);
  }
});
