import { hybrid } from '../../engine/model/demand/hybrid.js';
import type { Market } from '../../engine/model/market-fields.js';
import type { EstimatorChoice } from '../../engine/parts/choice.js';
import { estimatorCost } from '../../engine/parts/create-estimator.js';
import type { Parts } from '../../engine/parts/parts.js';
import type { Cost } from './cost.js';
import { historyBytes } from './histories.js';

/** Reading a cell, and the least that any estimator does with it. */
const SECONDS_PER_CELL = 2e-7;

/** One estimator's pass over the departures of a market. */
export function learningCost(
  market: Market,
  choice: EstimatorChoice,
  departures: number,
  parts: Parts,
): Cost {
  const model = hybrid.create(market);
  const { secondsPerDeparture, bytes } = estimatorCost(choice, model, parts);
  return {
    seconds: departures * (secondsPerDeparture + SECONDS_PER_CELL * model.size),
    // The estimator's start is as large as the estimator.
    bytes: 2 * bytes + historyBytes(departures, market),
  };
}
