import { denseCost } from '../engine/inference/estimator.js';
import { expectedCustomers } from '../engine/model/customers.js';
import { hybrid } from '../engine/model/demand/hybrid.js';
import type { Market } from '../engine/model/market-fields.js';
import { assumedModel, type EstimatorChoice } from '../engine/parts/choice.js';
import { estimatorCost } from '../engine/parts/create-estimator.js';
import { DEFAULT_CONTROL, DEFAULT_MODEL } from '../engine/parts/parts.js';
import { builtInParts } from '../engine/parts/table.js';
import type { Study } from './study-fields.js';

/** What one simulation needs on one core of a current processor. A rough figure, for planning. */
export interface SimulationCost {
  seconds: number;
  bytes: number;
}

export const largestVolume = (volumes: Study['volumes']): number =>
  Object.values(volumes).reduce((most, volume) => Math.max(most, volume));

/** A user's own part that `parts` lacks counts as free, and their model as the hybrid one. */
export function simulationCost(
  {
    departures,
    volumes = { medium: 1 },
    trueModel = DEFAULT_MODEL,
  }: Pick<Study, 'departures'> & Partial<Study>,
  market: Market,
  choice: EstimatorChoice,
  parts = builtInParts,
): SimulationCost {
  const { control = DEFAULT_CONTROL, policy, pool = 1 } = choice;
  const truth = parts.models[trueModel] ?? hybrid;
  const model = assumedModel(choice, truth, parts).create(market);
  const estimator = estimatorCost(choice, model, parts);
  const bound = denseCost(truth.create(market));
  const bidPrices = market.capacity * market.sliceEdges[0];
  // The dynamic program takes a step a day, and more as demand nears the capacity.
  const flights = 1e-4 + 6e-9 * (bidPrices + 2 * market.capacity ** 2);
  // Each customer has a choice under every offer.
  const choices = expectedCustomers(market) * largestVolume(volumes) * (model.classes + 8);
  const selling = flights + choices * (truth === hybrid ? 5e-9 : 2e-8);
  const planning =
    (parts.controls[control]?.secondsPerDeparture?.(model) ?? 0) +
    (policy ? (parts.policies[policy]?.secondsPerDeparture?.(model) ?? 0) : 0);
  // The start's covariance and its factor are as large as the bound, and so is what a policy keeps.
  const dense = (policy ? 6 : 5) * Math.max(bound.bytes, denseCost(model).bytes);
  return {
    seconds:
      departures * (pool * (estimator.secondsPerDeparture + planning + selling) + bound.secondsPerDeparture),
    bytes: pool * (estimator.bytes + 2 * choices) + dense + 8 * bidPrices,
  };
}
