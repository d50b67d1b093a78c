import type { Workspace } from '../../../kernels/backend.js';
import type { Observation } from '../../../kernels/observation.js';
import { toBlock } from '../../model/block.js';
import { HybridModel } from '../../model/demand/hybrid.js';
import type { Market } from '../../model/market-fields.js';
import { sum } from '../../support/sum.js';
import { admissible } from '../estimate/learnt-market.js';
import { fitDemand, standardErrors } from '../fit/demand.js';

/**
 * A step of drift, as a share of a parameter. The passengers do not change, so a warm-up cannot show any: this leaves
 * room for a rival who does. An estimator's `assumedDrift` scales it.
 */
const DRIFT = 0.03;

/** Pearson's: the squared errors of all cells over what Poisson counts would have. */
function dispersionOf(model: HybridModel, state: Float64Array, history: readonly Observation[]): number {
  const expected = new Float64Array(model.linearSize);
  let [squares, total] = [0, 0];
  for (const departure of history) {
    model.expect(state, departure, expected);
    for (const [cell, mean] of expected.entries()) {
      squares += (departure.bookings[cell] - mean) * (departure.bookings[cell] - mean);
      total += mean;
    }
  }
  return total > 0 ? Math.max(1, squares / total) : 1;
}

/** A path's market after a warm-up: demand by censored maximum likelihood, as `fit` finds it, with its standard errors. */
export function fitWarmUp(market: Market, history: readonly Observation[], workspace: Workspace): Market {
  const model = new HybridModel(market);
  const fit = fitDemand(model, history);
  const { state } = fit;
  const dispersion = dispersionOf(model, state, history);
  const offset = sum(state.subarray(0, model.levelSize)) / model.levelSize / 2;
  const blockOf = (vector: Float64Array): Market['demand'] => toBlock(vector, model.slices, model.classes);
  return admissible({
    ...market,
    demand: blockOf(state),
    driftSd: blockOf(state.map((value, index) => DRIFT * (index < model.levelSize ? value + offset : value))),
    priorSd: blockOf(standardErrors(model, fit, workspace).map((error) => error * Math.sqrt(dispersion))),
    proportionalDrift: { offset },
    dispersion,
  });
}
