import { filterSteps, USUAL_TRIALS } from '../../engine/analysis/fit/drift.js';
import type { MarketLayout } from '../../engine/files/history/history.js';
import type { Cost } from '../support/cost.js';
import { historyBytes } from '../support/histories.js';

/** For one parameter at one departure: in all rounds of the mean demand, and in one trial of the search for the drift. */
const SECONDS = { meanDemand: 5e-6, trial: 1.2e-6 };
/** A round of the mean demand holds this many copies of the history. */
const COPIES = 4;
/** The standard errors take a covariance, which is dense up to about this size. */
const COVARIANCE_COLUMNS = 400;

export function fitCost(layout: MarketLayout, departures: number): Cost {
  const parameters = (layout.sliceEdges.length - 1) * (layout.classes.length + 1) + 3;
  const scored = Math.min(departures, filterSteps(parameters));
  return {
    seconds: parameters * (departures * SECONDS.meanDemand + scored * USUAL_TRIALS * SECONDS.trial),
    bytes:
      COPIES * historyBytes(departures, layout) + 24 * parameters * Math.min(parameters, COVARIANCE_COLUMNS),
  };
}
