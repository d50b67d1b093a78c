import type { Backend, Workspace } from '../../kernels/backend.js';
import type { Eventually } from '../../kernels/eventually.js';
import type { Sales } from '../../kernels/flights.js';
import type { Observation } from '../../kernels/observation.js';
import { exp } from '../../kernels/portable-math.js';
import { flightsSpec } from '../control/control.js';
import { clampToFloor } from '../model/drift.js';
import type { Parts } from '../parts/parts.js';
import { builtInParts } from '../parts/table.js';
import { withEstimators } from './closing.js';
import { type CompetitionReplication, RunningCompetition } from './competition/running-competition.js';
import { SharedSeats } from './network/shared-seats.js';
import type { Outcome } from './outcome.js';
import { BatchProgress, type Checkpoints } from './progress.js';
import { ReplicationTruth } from './replication-truth.js';
import type { NetworkReplication, Replication, Schedule } from './scenario.js';
import { Simulation } from './simulation.js';

/**
 * Called after each departure with what each estimator observed, and what its flight sold: on a network, in each of the
 * markets, and in a competition on each path of each airline. Throwing stops the loop.
 */
export type DepartureListener = (
  departure: number,
  observations: readonly Observation[],
  sales: readonly Sales[],
) => Eventually<void>;

/** One replication under way: the truth of each market, and a simulation for each estimator and market. */
interface Running {
  readonly truths: readonly ReplicationTruth[];
  readonly simulations: readonly (readonly Simulation[])[];
  /** Missing for a single flight, which has kernels of its own. */
  readonly seats?: SharedSeats;
}

/** The markets of a family start apart by the dissimilarity, and then take the same steps. */
function createTruth(replication: Replication): ReplicationTruth {
  const truth = new ReplicationTruth(replication);
  const { family, dissimilarity } = replication;
  if (!family || !dissimilarity) return truth;
  const draws = truth.markets[0].normals('deviation', truth.state.length);
  truth.state.set(clampToFloor(truth.state.map((value, index) => value * exp(dissimilarity * draws[index]))));
  return truth;
}

async function start(
  given: Replication | NetworkReplication,
  schedule: Schedule,
  workspace: Workspace,
  parts: Parts,
): Promise<Running> {
  const markets = 'network' in given ? given.markets : [given];
  const truths = markets.map(createTruth);
  const simulations: Simulation[][] = [];
  for (const choice of markets[0].estimators) {
    const own: Simulation[] = [];
    for (const truth of truths) own.push(await Simulation.create(truth, choice, schedule, workspace, parts));
    simulations.push(own);
  }
  const seats =
    'network' in given ? await SharedSeats.create(given.network, truths, simulations, workspace) : undefined;
  return { truths, simulations, seats };
}

/** Flies the single flights of all replications as one batch. */
async function batchFlights(
  running: readonly Running[],
  workspace: Workspace,
): Promise<() => Eventually<void>> {
  const truths = running.flatMap((each) => each.truths);
  if (truths.length === 0) return () => {};
  const controllers = running.flatMap(({ simulations }) => simulations.flatMap(([only]) => only.controllers));
  const batch = [...truths.map(({ perfect }) => perfect), ...controllers.map(({ flight }) => flight)];
  const { market } = truths[0].replication.scenario.demand;
  const limit = batch.reduce((most, { plan }) => Math.max(most, plan.limit ?? 0), market.capacity);
  const flights = await workspace.createFlights(flightsSpec(market, batch.length, limit));
  return () => flights.fly(batch);
}

/**
 * The feedback loop of the paper's figure 1, for replications of one flight, network or competition in lockstep. Returns
 * an outcome for each estimator of each replication, in order. No outcome depends on what else is in the batch.
 */
export function runLoop(
  replications: readonly (Replication | NetworkReplication | CompetitionReplication)[],
  schedule: Schedule,
  backend: Backend,
  onDeparture?: DepartureListener,
  parts = builtInParts,
  checkpoints?: Checkpoints,
): Promise<Outcome[]> {
  return withEstimators(backend, parts, async (workspace, closingParts) => {
    const running: Running[] = [];
    const competitions: RunningCompetition[] = [];
    for (const replication of replications) {
      if ('competition' in replication)
        competitions.push(await RunningCompetition.create(replication, schedule, workspace, closingParts));
      else running.push(await start(replication, schedule, workspace, closingParts));
    }
    const truths = running.flatMap((each) => each.truths);
    const simulations = running.flatMap((each) => each.simulations.flat());
    const networks = running.flatMap(({ seats }) => seats ?? []);
    const flyFlights = await batchFlights(
      running.filter(({ seats }) => !seats),
      workspace,
    );
    const sellers = competitions.flatMap((competition) => competition.sellers);
    const sales = [
      ...simulations.map(({ controllers }) => controllers[0].flight.sales),
      ...sellers.flatMap((seller) => seller.sales),
    ];
    const observations = [
      ...simulations.map(({ controllers }) => controllers[0].observation),
      ...sellers.flatMap((seller) => seller.observations),
    ];

    const progress = new BatchProgress([...truths, ...simulations, ...networks, ...competitions]);
    await checkpoints?.restore(progress);

    for (let departure = progress.done; departure < schedule.departures; departure++) {
      if (departure > 0) {
        for (const simulation of simulations) simulation.predict();
        for (const seller of sellers) seller.predict?.();
        for (const truth of truths) truth.drift(departure - 1);
      }
      for (const truth of truths) truth.open(departure, departure >= schedule.burnIn);
      for (const simulation of simulations) simulation.optimize(departure);
      await flyFlights();
      for (const network of networks) await network.fly();
      for (const competition of competitions) await competition.fly(departure);
      for (const simulation of simulations) await simulation.learn(departure);
      for (const network of networks) network.merge();
      for (const simulation of simulations) simulation.measure(departure);
      await onDeparture?.(departure, observations, sales);
      if (++progress.done < schedule.departures) await checkpoints?.saveIfDue(progress);
    }
    return [
      ...running.flatMap(
        (each) => each.seats?.outcomes() ?? each.simulations.map(([only]) => only.outcome()),
      ),
      ...competitions.flatMap((competition) => competition.outcomes()),
    ];
  });
}
