import { type Backend, withWorkspace } from '../../../kernels/backend.js';
import type { Customers, Plan } from '../../../kernels/flights.js';
import type { NetworkSpec } from '../../../kernels/legs.js';
import { Random, randomKey } from '../../../kernels/random.js';
import { networkSpec } from '../../control/network/network-spec.js';
import { PlanningDemand, type PlanningOptions } from '../../control/plan/planning-demand.js';
import { addCustomer, createCustomers, drawPatience, expectedCustomers } from '../../model/customers.js';
import { type Demand, describeDemand } from '../../model/demand/demand.js';
import type { Market } from '../../model/market-fields.js';
import type { Network } from '../../model/network.js';
import type { PeriodProblem } from '../../model/period-problem.js';

/** A network with known demand, whichever kind of file it came from. */
export interface NetworkProblem {
  readonly legNames: readonly string[];
  readonly spec: NetworkSpec;
  /** Of each trip; missing in a problem that has products and no markets. */
  readonly markets?: readonly Market[];
  /** For each trip. */
  readonly plans: readonly Plan[];
  /** Each trip's customers, and a function that draws them anew for a run. */
  createCustomers(seed: number): { customers: readonly Customers[]; draw(run: number): void };
}

/** An average departure of a network of markets. One that `estimate` wrote enters with its safe plan, unless `bare`. */
export async function problemOfNetwork(
  network: Network,
  backend: Backend,
  { bare, progress }: PlanningOptions = {},
): Promise<NetworkProblem> {
  const plans: Plan[] = [];
  const demands: Demand[] = [];
  for (const { market } of network.markets) {
    const planning = await withWorkspace(backend, (workspace) =>
      PlanningDemand.create(market, workspace, { bare }),
    );
    const average = describeDemand({
      ...market,
      weekdayFactors: undefined,
      weekdayShape: undefined,
      calendar: undefined,
    });
    plans.push(planning.plan());
    demands.push({ ...average, state: planning.state });
    if (planning.basis) await progress?.(plans.length, network.markets.length);
  }
  return {
    legNames: network.legs.map(({ name }) => name),
    markets: network.markets.map(({ market }) => market),
    spec: networkSpec(network),
    plans,
    createCustomers(seed) {
      const customers = demands.map(({ market, model }) =>
        createCustomers(expectedCustomers(market), model.classes),
      );
      const randoms = demands.map(({ market }) => new Random(randomKey(seed, market.name, 'customers')));
      function draw(run: number): void {
        for (const [trip, { market, model, effects, state }] of demands.entries()) {
          const random = randoms[trip].seek(run);
          model.drawCustomers(effects.realized(state, 0, random), random, customers[trip]);
          if (market.cancellation) drawPatience(customers[trip], random);
        }
      }
      return { customers, draw };
    },
  };
}

/** Each product becomes a trip with one class, and each period a slice of one day. */
export function problemOfPeriods({ periods, legs, products }: PeriodProblem): NetworkProblem {
  const edges = Int32Array.from({ length: periods + 1 }, (_, period) => periods - period);
  return {
    legNames: legs.map(({ name }) => name),
    spec: {
      legs: legs.map(({ capacity }) => ({ capacity, limit: capacity, deniedBoardingCost: 0 })),
      trips: products.map(({ legs: taken, fare }) => ({
        legs: taken,
        fares: Float64Array.of(fare),
        sliceEdges: edges,
      })),
      stageEdges: edges,
      periods: true,
    },
    plans: products.map(({ fare, chances }) => ({
      marginalFares: chances.map(() => fare),
      marginalDemand: chances,
      bidPrices: null,
    })),
    createCustomers(seed) {
      const customers = products.map(() => createCustomers(0, 1));
      const random = new Random(randomKey(seed, 'requests'));
      function draw(run: number): void {
        random.seek(run);
        for (const ofProduct of customers) ofProduct.count = 0;
        for (let period = 0; period < periods; period++) {
          const pick = random.uniform();
          let product = 0;
          for (let below = 0; product < products.length; product++) {
            below += products[product].chances[period];
            if (pick < below) break;
          }
          if (product === products.length) continue;
          const at = addCustomer(customers[product], periods - period - 0.5, 1);
          customers[product].choices[at] = 1;
        }
      }
      return { customers, draw };
    },
  };
}
