import type { AvailabilityKind } from '../control/availability.js';
import type { CovarianceChoice } from '../inference/belief/form.js';
import type { Uncertainty } from '../inference/belief/uncertainty.js';
import { simulationStart } from '../inference/bound/start.js';
import { closestState } from '../inference/likelihood/closest-state.js';
import { firstSimulatedDay } from '../model/calendar.js';
import type { ModelDefinition } from '../model/demand/demand-model.js';
import { type Demand, describeDemand } from '../model/demand/demand.js';
import { hybrid } from '../model/demand/hybrid.js';
import { countedFrom } from '../model/departure-effects.js';
import type { Jump } from '../model/jump.js';
import type { Market } from '../model/market-fields.js';
import type { Network } from '../model/network.js';
import { assumedModel, type EstimatorChoice } from '../parts/choice.js';
import type { Parts } from '../parts/parts.js';

/** A market at one volume, with its start worked out once for all replications. */
export interface Scenario {
  readonly demand: Demand;
  readonly covariance: CovarianceChoice;
  readonly start: Uncertainty;
  /** The same market as other models see it, each worked out when an estimator first asks. */
  readonly views: Map<ModelDefinition, Scenario>;
}

export function createScenario(
  market: Market,
  definition = hybrid,
  covariance: CovarianceChoice = 'auto',
): Scenario {
  const described = describeDemand(market, definition);
  const demand = {
    ...described,
    effects: countedFrom(firstSimulatedDay(market.calendar), described.effects),
  };
  return { demand, covariance, start: simulationStart(demand, covariance), views: new Map() };
}

/** The scenario in the estimator's model. A wrong model has no true state, so it starts from its best fit. */
export function assumedScenario(truth: Scenario, choice: EstimatorChoice, parts: Parts): Scenario {
  const definition = assumedModel(choice, truth.demand.definition, parts);
  if (definition === truth.demand.definition) return truth;
  let view = truth.views.get(definition);
  if (!view) {
    view = createScenario(truth.demand.market, definition, truth.covariance);
    view.demand.state.set(closestState(truth.demand, view.demand.model, view.demand.state));
    truth.views.set(definition, view);
  }
  return view;
}

/** One course of true demand and customers, and the estimators that meet it. */
export interface Replication {
  scenario: Scenario;
  /** Its random numbers depend on these alone: seed, market, volume, replication. */
  names: readonly (string | number)[];
  /** In a network: the names of the markets that this one drifts together with. Its steps depend on these alone. */
  family?: readonly (string | number)[];
  availability: AvailabilityKind;
  jump?: Jump;
  /** The standard deviation of the logarithm of each parameter, across the markets of a pool or a family. */
  dissimilarity?: number;
  estimators: readonly EstimatorChoice[];
  /** Whether outcomes describe the last flight. */
  keepFlight?: boolean;
}

/** A replication of each market of a network, all with the same estimators. */
export interface NetworkReplication {
  network: Network;
  markets: readonly Replication[];
}

export interface Schedule {
  departures: number;
  burnIn: number;
}
