import type { Backend } from '../../kernels/backend.js';
import type { Eventually } from '../../kernels/eventually.js';
import type { Sales } from '../../kernels/flights.js';
import type { Observation } from '../../kernels/observation.js';
import { flightsSpec } from '../control/control.js';
import { builtInParts } from '../parts/table.js';
import { withEstimators } from './closing.js';
import type { Outcome } from './outcome.js';
import { ReplicationTruth } from './replication-truth.js';
import type { Replication, Schedule } from './scenario.js';
import { Simulation } from './simulation.js';

/** Called after each departure with what each estimator observed, and what its flight sold. Throwing stops the loop. */
export type DepartureListener = (
  departure: number,
  observations: readonly Observation[],
  sales: readonly Sales[],
) => Eventually<void>;

/**
 * The feedback loop of the paper's figure 1, for replications of one flight in lockstep. Returns an outcome for each
 * estimator of each replication, in order. No outcome depends on what else is in the batch.
 */
export function runLoop(
  replications: readonly Replication[],
  schedule: Schedule,
  backend: Backend,
  onDeparture?: DepartureListener,
  parts = builtInParts,
): Promise<Outcome[]> {
  return withEstimators(backend, parts, async (workspace, closingParts) => {
    const truths = replications.map((replication) => new ReplicationTruth(replication));
    const simulations: Simulation[] = [];
    for (const truth of truths) {
      for (const choice of truth.replication.estimators)
        simulations.push(await Simulation.create(truth, choice, schedule, workspace, closingParts));
    }
    const sold = simulations.flatMap(({ controllers }) => controllers.map(({ flight }) => flight));
    const batch = [...truths.map(({ perfect }) => perfect), ...sold];
    const { market } = replications[0].scenario.demand;
    const limit = batch.reduce((most, { plan }) => Math.max(most, plan.limit ?? 0), market.capacity);
    const flights = await workspace.createFlights(flightsSpec(market, batch.length, limit));
    const sales = simulations.map(({ controllers }) => controllers[0].flight.sales);
    const observations = simulations.map(({ controllers }) => controllers[0].observation);

    for (let departure = 0; departure < schedule.departures; departure++) {
      for (const truth of truths) truth.open(departure, departure >= schedule.burnIn);
      for (const simulation of simulations) simulation.optimize(departure);
      await flights.fly(batch);
      for (const simulation of simulations) await simulation.learn(departure);
      for (const simulation of simulations) simulation.measure(departure);
      await onDeparture?.(departure, observations, sales);
      for (const simulation of simulations) simulation.predict();
      for (const truth of truths) truth.drift(departure);
    }
    return simulations.map((simulation) => simulation.outcome());
  });
}
