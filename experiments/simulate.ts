import { scaleMarket } from '../engine/model/market.js';
import { DEFAULT_MODEL, type Parts } from '../engine/parts/parts.js';
import { builtInParts } from '../engine/parts/table.js';
import { type DepartureListener, runLoop } from '../engine/simulation/loop.js';
import { createScenario, type Replication, type Scenario } from '../engine/simulation/scenario.js';
import type { Backend } from '../kernels/backend.js';
import { type PlannedSimulation, type PlannedWorld, planStudy } from './plan.js';
import { identify, type SimulationRow } from './row.js';
import type { Study } from './study-fields.js';

/** Neighbours in a plan share their scenario, whose steady state costs as much as a simulation. */
let latest: { key: string; scenario: Scenario } | undefined;

function scenarioOf({ settings, market, volume }: PlannedWorld, parts: Parts): Scenario {
  const scaled = scaleMarket(market, settings.volumes[volume], settings.drift);
  const key = JSON.stringify([scaled, settings.covariance]);
  const definition = parts.models[settings.trueModel ?? DEFAULT_MODEL];
  if (latest?.key !== key || latest.scenario.demand.definition !== definition)
    latest = { key, scenario: createScenario(scaled, definition, settings.covariance) };
  return latest.scenario;
}

function replicationOf(
  world: PlannedWorld,
  simulations: readonly PlannedSimulation[],
  parts: Parts,
): Replication {
  const { seed, availability, jump, burnIn, dissimilarity } = world.settings;
  return {
    scenario: scenarioOf(world, parts),
    names: [seed, world.market.name, world.volume, world.replication],
    availability,
    jump: jump && { ...jump, departure: jump.departure ?? burnIn + 1 },
    dissimilarity,
    estimators: simulations
      .filter((simulation) => simulation.world === world)
      .map(({ estimator }) => estimator),
    keepFlight: world.replication === 0,
  };
}

/**
 * Runs the simulations at `indices` of the study's plan, which must share a market. A row depends on the study and its
 * index alone, so threads, queues, retries and resumed runs all come down to calling this.
 */
export async function runSimulations(
  study: Study,
  indices: readonly number[],
  backend: Backend,
  onDeparture?: DepartureListener,
  parts = builtInParts,
): Promise<SimulationRow[]> {
  const simulations = planStudy(
    study,
    indices.toSorted((a, b) => a - b),
  );
  const worlds = [...new Set(simulations.map(({ world }) => world))];
  const outcomes = await runLoop(
    worlds.map((world) => replicationOf(world, simulations, parts)),
    study,
    backend,
    onDeparture,
    parts,
  );
  return simulations.map((simulation, at) => ({
    ...identify(simulation),
    backend: backend.name,
    device: backend.device,
    ...outcomes[at],
  }));
}
