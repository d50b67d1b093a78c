import { Arrivals } from '../../../kernels/arrivals.js';
import type { Workspace } from '../../../kernels/backend.js';
import type { Checkpoint } from '../../../kernels/checkpoint.js';
import type { NetworkSpec } from '../../../kernels/legs.js';
import { createBidPriceControl } from '../../control/control.js';
import { DEFAULT_NETWORK_CONTROL, isNetworkControl } from '../../control/network/names.js';
import { networkSpec, resolveDays } from '../../control/network/network-spec.js';
import { clusterEstimates, layoutOf } from '../../inference/cluster.js';
import type { Network } from '../../model/network.js';
import { sum } from '../../support/sum.js';
import type { Outcome } from '../outcome.js';
import type { ReplicationTruth } from '../replication-truth.js';
import type { Simulation } from '../simulation.js';
import { NetworkFlight } from './network-flight.js';
import { rounded, sumOutcomes } from './sum-outcomes.js';

/** One estimator on a network. */
interface NetworkSimulation {
  /** Its simulation of each market. */
  readonly markets: readonly Simulation[];
  readonly flight: NetworkFlight;
  clusters?: number[][];
}

/** The days of solving again follow the demand that the markets state, so that all estimators have the same. */
function statedResolveDays(spec: NetworkSpec, truths: readonly ReplicationTruth[], resolves = 0): number[] {
  if (resolves === 0) return [];
  const plans = truths.map(({ replication: { scenario } }) => {
    const control = createBidPriceControl(scenario.demand);
    control.optimize(scenario.demand.state);
    return control.plan;
  });
  return resolveDays(spec, plans, resolves);
}

/** What joins the markets of one replication of a network: their seats, and the estimates of those that are merged. */
export class SharedSeats {
  private readonly arrivals: Arrivals;

  /** `simulations` is [estimator][market]. */
  static async create(
    network: Network,
    truths: readonly ReplicationTruth[],
    simulations: readonly (readonly Simulation[])[],
    workspace: Workspace,
  ): Promise<SharedSeats> {
    const spec = networkSpec(network);
    const perfectFlights = truths.map(({ perfect }) => perfect);
    const perfect = await NetworkFlight.create(
      spec,
      perfectFlights,
      { control: DEFAULT_NETWORK_CONTROL },
      workspace,
    );
    const estimators: NetworkSimulation[] = [];
    for (const markets of simulations) {
      const { control, resolves } = markets[0].choice;
      const settings = {
        control: isNetworkControl(control) ? control : DEFAULT_NETWORK_CONTROL,
        resolveDays: statedResolveDays(spec, truths, resolves),
      };
      const flights = markets.map(({ controllers }) => controllers[0].flight);
      estimators.push({ markets, flight: await NetworkFlight.create(spec, flights, settings, workspace) });
    }
    return new SharedSeats(spec, truths, perfect, estimators);
  }

  private constructor(
    private readonly spec: NetworkSpec,
    private readonly truths: readonly ReplicationTruth[],
    private readonly perfect: NetworkFlight,
    private readonly estimators: readonly NetworkSimulation[],
  ) {
    this.arrivals = new Arrivals(truths.length);
    this.merge();
  }

  async fly(): Promise<void> {
    const { arrivals, truths, perfect } = this;
    const reference = truths[0].perfect.trueOffers ? perfect.control : undefined;
    arrivals.merge(truths.map((truth) => truth.perfect.customers));
    await perfect.fly(arrivals, reference);
    for (const { flight } of this.estimators) await flight.fly(arrivals, reference);
  }

  /** Each filter goes on from its own market's bookings alone, so that none are counted twice. */
  merge(): void {
    for (const estimator of this.estimators) {
      const { cluster } = estimator.markets[0].choice;
      if (!cluster) continue;
      const markets = estimator.markets.map((simulation) => {
        const { market, model } = simulation.assumed.demand;
        return { ...simulation.gather()[0], model, layout: layoutOf(market.sliceEdges, model) };
      });
      estimator.clusters = clusterEstimates(markets, cluster);
    }
  }

  checkpoint(checkpoint: Checkpoint): void {
    for (const flight of [this.perfect, ...this.estimators.map((each) => each.flight)])
      flight.checkpoint(checkpoint);
  }

  outcomes(): Outcome[] {
    return this.estimators.map((estimator) => this.outcomeOf(estimator));
  }

  private outcomeOf({ markets, flight, clusters }: NetworkSimulation): Outcome {
    const { legs } = this.spec;
    const outcomes = markets.map((simulation) => simulation.outcome());
    const mean = (sums: Float64Array): number[] => Array.from(sums, (value) => value / flight.measured);
    const each = (field: 'bound' | 'squaredError' | 'coverage' | 'perfectExpectedRevenue'): number[] =>
      rounded(outcomes.flatMap((outcome) => outcome[field] ?? []));
    const seats = sum(legs.map(({ capacity }) => capacity));
    const taken = mean(flight.legs.seatsTaken);
    const cluster = markets.map((_, place) => place);
    for (const places of clusters ?? []) for (const place of places) cluster[place] = places[0];
    return {
      ...sumOutcomes(outcomes),
      loadFactor: sum(taken) / seats,
      ...(this.spec.trips.some(({ overbooking }) => overbooking) && {
        deniedBoardings: sum(mean(flight.legs.deniedBoardings)),
        emptySeats: seats - sum(taken),
      }),
      network: {
        legs: {
          loadFactor: rounded(taken.map((count, leg) => count / legs[leg].capacity)),
          bidPrice: rounded(mean(flight.legs.bidPrice)),
        },
        markets: {
          passengers: rounded(mean(this.perfect.markets.passengers)),
          perfectRevenue: each('perfectExpectedRevenue'),
          lostRevenue: rounded(mean(flight.markets.regret)),
          bound: each('bound'),
          squaredError: each('squaredError'),
          coverage: each('coverage'),
          ...(clusters && { cluster }),
        },
      },
    };
  }
}
