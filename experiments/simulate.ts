import { scaleMarket } from '../engine/model/market.js';
import { isFlight } from '../engine/model/network.js';
import { DEFAULT_MODEL, type Parts } from '../engine/parts/parts.js';
import { builtInParts } from '../engine/parts/table.js';
import type { CompetitionReplication } from '../engine/simulation/competition/running-competition.js';
import { type DepartureListener, runLoop } from '../engine/simulation/loop.js';
import { replicateNetwork } from '../engine/simulation/network/replication.js';
import type { Checkpoints } from '../engine/simulation/progress.js';
import {
  createScenario,
  type NetworkReplication,
  type Replication,
  type Scenario,
} from '../engine/simulation/scenario.js';
import type { Backend } from '../kernels/backend.js';
import { replicateCompetition } from './competition/replication.js';
import { drawnMarket } from './fitted-markets.js';
import { type PlannedSimulation, type PlannedWorld, planStudy } from './plan.js';
import { identify, type SimulationRow } from './row.js';
import type { Study } from './study-fields.js';
import { marketsOf } from './subjects.js';

/** Neighbours in a plan share their scenarios, whose steady states cost as much as a simulation. */
let latest: { key: string; scenarios: Scenario[] } | undefined;

/** For a host that is short of memory. */
export const forgetScenarios = (): void => (latest = undefined);

/** One for each market of the world. */
function scenariosOf(world: PlannedWorld, parts: Parts): Scenario[] {
  const { settings, volume } = world;
  const drawn = drawnMarket(world);
  const scaled = (drawn ? [drawn] : marketsOf(world)).map((market) =>
    scaleMarket(market, settings.volumes[volume], settings.drift),
  );
  const key = JSON.stringify([scaled, settings.covariance]);
  const definition = parts.models[settings.trueModel ?? DEFAULT_MODEL];
  if (latest?.key !== key || latest.scenarios[0].demand.definition !== definition)
    latest = { key, scenarios: scaled.map((each) => createScenario(each, definition, settings.covariance)) };
  return latest.scenarios;
}

function replicationsOf(
  world: PlannedWorld,
  simulations: readonly PlannedSimulation[],
  parts: Parts,
): (Replication | NetworkReplication | CompetitionReplication)[] {
  const { seed, availability, jump, burnIn, dissimilarity } = world.settings;
  const { market, network, competition } = world;
  const namesOf = (name: string): Replication['names'] => [seed, name, world.volume, world.replication];
  const estimators = simulations
    .filter((simulation) => simulation.world === world)
    .map(({ estimator }) => estimator);
  if (competition) return [replicateCompetition(competition, world, estimators, parts)];
  const scenarios = scenariosOf(world, parts);
  const shared = {
    availability,
    jump: jump && { ...jump, departure: jump.departure ?? burnIn + 1 },
    dissimilarity,
    keepFlight: world.replication === 0,
  };
  if (!network) return [{ ...shared, scenario: scenarios[0], names: namesOf(market.name), estimators }];
  // Whether a single flight takes the fast kernels must not depend on the other estimators of its batch.
  const groups = isFlight(network) ? estimators.map((choice) => [choice]) : [estimators];
  return groups.map((group) =>
    replicateNetwork(network, scenarios, { ...shared, namesOf, estimators: group }),
  );
}

/**
 * Runs the simulations at `indices` of the study's plan, which must share a market or a network. A row depends on the
 * study and its index alone, so threads, queues, retries and resumed runs all come down to calling this.
 */
export async function runSimulations(
  study: Study,
  indices: readonly number[],
  backend: Backend,
  onDeparture?: DepartureListener,
  parts = builtInParts,
  checkpoints?: Checkpoints,
): Promise<SimulationRow[]> {
  const simulations = planStudy(
    study,
    indices.toSorted((a, b) => a - b),
  );
  const worlds = [...new Set(simulations.map(({ world }) => world))];
  const outcomes = await runLoop(
    worlds.flatMap((world) => replicationsOf(world, simulations, parts)),
    study,
    backend,
    onDeparture,
    parts,
    checkpoints,
  );
  const elasticities = new Map(worlds.map((world) => [world, drawnMarket(world)?.demand.elasticity]));
  return simulations.map((simulation, at) => ({
    ...identify(simulation),
    ...(elasticities.get(simulation.world) && { drawnElasticity: elasticities.get(simulation.world) }),
    backend: backend.name,
    device: backend.device,
    ...outcomes[at],
  }));
}
