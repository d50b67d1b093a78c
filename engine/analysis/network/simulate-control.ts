import { Arrivals } from '../../../kernels/arrivals.js';
import type { Eventually } from '../../../kernels/eventually.js';
import { createSales, type Flight } from '../../../kernels/flights.js';
import { NetworkSeller } from '../../../kernels/network-seller.js';
import type { NetworkControl } from '../../control/network/network-control.js';
import type { NetworkProblem } from './problem.js';

export interface SimulatedControl {
  /** [run] */
  revenues: Float64Array;
  /** [leg], as means over the runs. */
  loadFactors: Float64Array;
  deniedBoardings: Float64Array;
}

/** Sells `runs` departures by a control that has been optimized. All controls meet the same customers under one seed. */
export async function simulateControl(
  problem: NetworkProblem,
  control: NetworkControl,
  { runs, seed }: { runs: number; seed: number },
  afterRun?: () => Eventually<void>,
): Promise<SimulatedControl> {
  const { spec, plans } = problem;
  const { customers, draw } = problem.createCustomers(seed);
  const flights = spec.trips.map(({ fares, sliceEdges }, trip): Flight => ({
    plan: plans[trip],
    customers: customers[trip],
    trueOffers: null,
    sales: createSales(sliceEdges.length - 1, fares.length),
  }));
  const arrivals = new Arrivals(flights.length);
  const seller = new NetworkSeller(spec, false);
  const revenues = new Float64Array(runs);
  const loadFactors = new Float64Array(spec.legs.length);
  const deniedBoardings = new Float64Array(spec.legs.length);
  for (let run = 0; run < runs; run++) {
    draw(run);
    seller.open(flights, arrivals.merge(customers));
    await control.sell(seller);
    for (const { sales } of flights) revenues[run] += sales.revenue;
    for (const [leg, { capacity }] of spec.legs.entries()) {
      loadFactors[leg] += Math.min(1, seller.passengers[leg] / capacity) / runs;
      deniedBoardings[leg] += Math.max(0, seller.passengers[leg] - capacity) / runs;
    }
    await afterRun?.();
  }
  return { revenues, loadFactors, deniedBoardings };
}
