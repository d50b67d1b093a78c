import { ROUNDS } from '../engine/control/network/controls.js';
import { networkSpec } from '../engine/control/network/network-spec.js';
import { expectedCustomers } from '../engine/model/customers.js';
import type { Network } from '../engine/model/network.js';
import type { EstimatorChoice } from '../engine/parts/choice.js';
import { builtInParts } from '../engine/parts/table.js';
import { sum } from '../engine/support/sum.js';
import { type NetworkSpec, tripsByLeg } from '../kernels/legs.js';
import { largestVolume, type SimulationCost, simulationCost } from './cost.js';
import type { Study } from './study-fields.js';

/** The memory that the solver of linear programs starts with. */
export const HIGHS_BYTES = 20e6;

/** Of solving every leg once. `customers` is each trip's expected number. */
export function legsCost(spec: NetworkSpec, customers: readonly number[]): SimulationCost {
  const { legs, trips, stageEdges } = spec;
  const [days, stages] = [stageEdges[0], stageEdges.length - 1];
  const cost = { seconds: 0, bytes: 0 };
  let widest = 0;
  for (const [index, taking] of tripsByLeg(spec).entries()) {
    const { capacity, limit } = legs[index];
    const classes = sum(taking.map((trip) => trips[trip].fares.length));
    const steps = days + (spec.periods ? 0 : 2 * sum(taking.map((trip) => customers[trip])));
    cost.seconds += 1e-9 * ((limit > capacity ? 3 : 1) * steps * (limit + classes) + 40 * stages * classes);
    cost.bytes += 8 * days * limit + 48 * stages * taking.length + 32 * stages * classes;
    widest = Math.max(widest, classes);
  }
  return { seconds: cost.seconds, bytes: cost.bytes + 16 * stages * widest };
}

/** One simulation of a network: each market's estimator, bound and customers, and the legs under two controls. */
export function networkCost(
  study: Pick<Study, 'departures'> & Partial<Study>,
  network: Network,
  choice: EstimatorChoice,
  parts = builtInParts,
): SimulationCost {
  const { control, resolves = 0, cluster } = choice;
  const volume = largestVolume(study.volumes ?? { medium: 1 });
  // A flight of one seat leaves out the dynamic program, which is the legs' here.
  const markets = network.markets.map(({ market }) =>
    simulationCost(study, { ...market, capacity: 1 }, choice, parts),
  );
  const legs = legsCost(
    networkSpec(network),
    network.markets.map(({ market }) => volume * expectedCustomers(market)),
  );
  const isLinear = control === 'lp' || control === 'decomposition';
  const linear = isLinear ? 1e-3 + 1e-4 * markets.length : 0;
  const merging = cluster ? markets.length * (3e-5 + 3e-7 * markets.length) : 0;
  const solutions = (2 * ROUNDS.warm + resolves * ROUNDS.again) * study.departures + 2 * ROUNDS.cold;
  return {
    seconds:
      sum(markets.map(({ seconds }) => seconds)) +
      solutions * legs.seconds +
      study.departures * ((1 + resolves) * linear + merging),
    bytes:
      sum(markets.map(({ bytes }) => bytes)) +
      (resolves > 0 ? 3 : 2) * legs.bytes +
      (isLinear ? HIGHS_BYTES : 0),
  };
}
