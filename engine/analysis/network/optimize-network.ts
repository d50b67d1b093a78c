import { type Backend, withWorkspace } from '../../../kernels/backend.js';
import type { Eventually } from '../../../kernels/eventually.js';
import { strideOf } from '../../../kernels/legs.js';
import { BOUND_ROUNDS, upperBounds } from '../../control/network/bounds.js';
import type { NetworkControlName } from '../../control/network/names.js';
import { NetworkControl } from '../../control/network/network-control.js';
import { resolveDays } from '../../control/network/network-spec.js';
import { transformedFaresOf } from '../../control/optimize.js';
import type { NetworkProblem } from './problem.js';
import { simulateControl, type SimulatedControl } from './simulate-control.js';

export interface NetworkSettings {
  control: NetworkControlName;
  resolves: number;
  /** Departures to simulate; none at 0. */
  runs: number;
  seed: number;
}

export interface LegPlan {
  name: string;
  capacity: number;
  /** The value of one more seat in the linear program. */
  dual: number;
  /** [slice][seats left − 1], on the slice's first day. */
  bidPrices: number[][];
  /** [slice][bookings beyond the seats], where the leg is overbooked. */
  overbookingBidPrices?: number[][];
}

export interface NetworkPlan {
  /** No control earns more than this in expectation. */
  upperBound: number;
  linearProgram: { bound: number };
  /** The slice edges of all markets together; or the periods left, in a problem that has periods. */
  sliceEdges: number[];
  legs: LegPlan[];
  /** A class is open while its transformed fare, [slice][class], exceeds the sum of the legs' bid prices. */
  markets?: { name: string; legs: string[]; sliceEdges: number[]; transformedFares: (number | null)[][] }[];
  simulated?: SimulatedControl;
}

function tablesOf(control: NetworkControl, index: number, openings: readonly number[]) {
  const leg = control.legs[index];
  const extra = leg.limit - leg.capacity;
  const rows = openings.map((opening) => {
    const first = (opening - 1) * strideOf(leg);
    return Array.from(control.bidPrices[index].subarray(first, first + leg.limit), (price) =>
      Math.max(0, price),
    );
  });
  return {
    bidPrices: rows.map((row) => row.slice(extra)),
    ...(extra > 0 && { overbookingBidPrices: rows.map((row) => row.slice(0, extra).reverse()) }),
  };
}

/** The bid prices of a network under one control, with the bounds that hold for all. */
export async function optimizeNetwork(
  problem: NetworkProblem,
  settings: NetworkSettings,
  backend: Backend,
  progress?: (done: number, total: number) => Eventually<void>,
): Promise<NetworkPlan> {
  const { spec, plans, legNames, markets } = problem;
  const sliceEdges = Array.from(spec.stageEdges);
  // A round counts as much as a simulated departure.
  let steps = 0;
  const step = (): Eventually<void> => progress?.(++steps, BOUND_ROUNDS + settings.runs);
  const { linear, upperBound } = await withWorkspace(backend, (workspace) =>
    upperBounds(spec, plans, workspace, step),
  );
  return withWorkspace(backend, async (workspace) => {
    const days = settings.runs > 0 ? resolveDays(spec, plans, settings.resolves) : [];
    const control = await NetworkControl.create(
      spec,
      plans,
      { control: settings.control, resolveDays: days },
      workspace,
    );
    await control.optimize();
    return {
      upperBound,
      linearProgram: { bound: linear.bound },
      sliceEdges,
      legs: spec.legs.map(({ capacity }, leg) => ({
        name: legNames[leg],
        capacity,
        dual: linear.duals[leg],
        ...tablesOf(control, leg, sliceEdges.slice(0, -1)),
      })),
      ...(markets && {
        markets: markets.map((market, trip) => ({
          name: market.name,
          legs: spec.trips[trip].legs.map((leg) => legNames[leg]),
          sliceEdges: [...market.sliceEdges],
          transformedFares: transformedFaresOf(plans[trip], market),
        })),
      }),
      ...(settings.runs > 0 && { simulated: await simulateControl(problem, control, settings, step) }),
    };
  });
}
