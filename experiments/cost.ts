import { bookingLimit } from '../engine/control/overbooking/limits.js';
import { chooseForm, type Form, formIssue } from '../engine/inference/belief/form.js';
import { boundCost } from '../engine/inference/bound/cost.js';
import { hazardOf } from '../engine/model/cancellation.js';
import { expectedCustomers } from '../engine/model/customers.js';
import type { DemandModel } from '../engine/model/demand/demand-model.js';
import { hybrid } from '../engine/model/demand/hybrid.js';
import type { Market } from '../engine/model/market-fields.js';
import { assumedModel, type EstimatorChoice } from '../engine/parts/choice.js';
import { estimatorCost } from '../engine/parts/create-estimator.js';
import { DEFAULT_CONTROL, DEFAULT_MODEL } from '../engine/parts/parts.js';
import { builtInParts } from '../engine/parts/table.js';
import { sum } from '../engine/support/sum.js';
import type { Study } from './study-fields.js';

/** What one simulation needs on one core of a current processor. A rough figure, for planning. */
export interface SimulationCost {
  seconds: number;
  bytes: number;
}

export const largestVolume = (volumes: Study['volumes']): number =>
  Object.values(volumes).reduce((most, volume) => Math.max(most, volume));

/*
 * The constants are seconds per unit of work. bench/plan.ts compares the whole with measurements, from one corner of the
 * limits to the other. The estimators and the bound state their own costs.
 */

/** The dynamic program of one flight, and the expected revenue of its bid prices. */
function programSeconds(market: Market, customers: number, limit: number): number {
  const { sliceEdges, classes, cancellation } = market;
  // For each count of seats, both take some steps a day, and more as bookings and cancellations come faster.
  const hazard = sum(cancellation?.rate.map((rates) => hazardOf(Math.max(...rates))) ?? []);
  const perSeat = 4e-9 * sliceEdges[0] + 2e-9 * (customers + limit * hazard);
  return (cancellation ? 4 : 1) * (limit + 8) * perSeat + 8e-9 * sliceEdges[0] * classes.length;
}

/** The most bookings on hand that the dynamic program allows for. */
const limitOf = (market: Market, { overbooking }: EstimatorChoice): number =>
  Math.max(bookingLimit(market), typeof overbooking === 'number' ? market.capacity * (1 + overbooking) : 0);

/** A user's own part that `parts` lacks counts as free, and their model as the hybrid one. */
export function simulationCost(
  study: Pick<Study, 'departures'> & Partial<Study>,
  market: Market,
  choice: EstimatorChoice,
  parts = builtInParts,
): SimulationCost {
  const { departures, volumes = { medium: 1 }, trueModel = DEFAULT_MODEL, covariance = 'auto' } = study;
  const { control = DEFAULT_CONTROL, policy, pool = 1 } = choice;
  const definition = parts.models[trueModel] ?? hybrid;
  const truth = definition.create(market);
  const assumed = assumedModel(choice, definition, parts);
  const model = assumed === definition ? truth : assumed.create(market);
  // A study's checks ask for the cost too, and report a form that cannot be had themselves.
  const formOf = (of: DemandModel): Form =>
    formIssue(covariance, of) ? 'dense' : chooseForm(covariance, { model: of, market }, 'study');
  const form = formOf(model);
  const estimator = estimatorCost(choice, model, parts, { form, market });
  const bound = boundCost(formOf(truth), truth, market);
  const ownStart = model === truth ? { startSeconds: 0, bytes: 0 } : boundCost(form, model, market);
  const hasBound = model === truth && parts.estimators[choice.type]?.hasEfficiency !== false;

  const { size, slices, classes } = model;
  const customers = expectedCustomers(market) * largestVolume(volumes);
  const limit = limitOf(market, choice);
  // Each customer has a choice under every offer.
  const choices = customers * (classes + 8);
  const selling = 5e-6 + 1e-7 * size + 1.5e-8 * customers + choices * (truth.hybrid ? 2.5e-9 : 1e-8);
  const flight = selling + programSeconds(market, customers, limit);
  const planning =
    (parts.controls[control]?.secondsPerDeparture?.(model) ?? 0) +
    (policy ? (parts.policies[policy]?.secondsPerDeparture?.(model, form) ?? 0) : 0);
  // One more flight is sold with a perfect forecast.
  const perDeparture =
    pool * (estimator.secondsPerDeparture + planning + flight) +
    flight +
    (hasBound ? bound.secondsPerDeparture : 0);
  const start = bound.startSeconds + ownStart.startSeconds + pool * ((estimator.startSeconds ?? 0) + flight);
  // A user's own policy is handed a dense covariance.
  const policyBytes = !policy ? 0 : policy in builtInParts.policies ? 32 * slices * size : 16 * size * size;
  return {
    seconds: start + departures * perDeparture,
    bytes:
      pool * (estimator.bytes + policyBytes + 2 * choices) +
      bound.bytes +
      ownStart.bytes +
      8 * limit * market.sliceEdges[0],
  };
}
