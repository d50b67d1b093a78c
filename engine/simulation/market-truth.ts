import type { Workspace } from '../../kernels/backend.js';
import { createSales, type Customers, type Flight, type Plan } from '../../kernels/flights.js';
import { Random, randomKey, type RandomKey } from '../../kernels/random.js';
import { rootOfUncertainty } from '../inference/belief/uncertainty.js';
import { createCustomers, drawPatience, expectedCustomers } from '../model/customers.js';
import { clampToFloor } from '../model/drift.js';
import type { Replication, Scenario } from './scenario.js';

/** One market of a replication, with its true state and its customers: the measured one, or a similar one beside it. */
export class MarketTruth {
  readonly state: Float64Array;
  private readonly customers: Customers;
  private readonly random: Random;
  /** A stream of its own, so that the same customers come with and without cancellations. */
  private readonly patienceRandom?: Random;

  constructor(
    private readonly scenario: Scenario,
    private readonly names: Replication['names'],
    /** The measured market, unless this is it. */
    private readonly home?: MarketTruth,
  ) {
    const { market, model, state } = scenario.demand;
    this.state = state.slice();
    this.customers = createCustomers(expectedCustomers(market), model.classes);
    this.random = new Random(this.key('customers'));
    this.patienceRandom = market.cancellation && new Random(this.key('cancellations'));
  }

  key(purpose: string): RandomKey {
    return randomKey(...this.names, purpose);
  }

  /** The truth, or the closest that the `assumed` model comes to it, plus a draw from the starting uncertainty. */
  initialEstimate(assumed: Scenario, workspace: Workspace): Float64Array {
    const centre = assumed === this.scenario ? this.state : assumed.demand.state;
    const estimate = centre.slice();
    rootOfUncertainty(assumed.start, workspace).multiply(this.errorDraws(centre.length), estimate);
    return clampToFloor(estimate);
  }

  createFlight(plan: Plan): Flight {
    const { slices, classes } = this.scenario.demand.model;
    return { plan, customers: this.customers, trueOffers: null, sales: createSales(slices, classes) };
  }

  drawCustomers(departure: number): void {
    const { model, effects } = this.scenario.demand;
    const random = this.random.seek(departure);
    model.drawCustomers(effects.realized(this.state, departure, random), random, this.customers);
    if (this.patienceRandom) drawPatience(this.customers, this.patienceRandom.seek(departure));
  }

  normals(purpose: string, length: number): Float64Array {
    const random = new Random(this.key(purpose));
    return Float64Array.from({ length }, () => random.normal());
  }

  /**
   * Half of a settled filter's squared error is its lag behind the drift, which similar markets share. So the draws of
   * any two markets have the correlation ½: independent ones would give a pool a head start that it cannot keep.
   */
  private errorDraws(length: number): Float64Array {
    const own = this.normals('initial error', length);
    if (!this.home) return own;
    const atHome = this.home.errorDraws(length);
    const shared = this.home.normals('shared error', length);
    return own.map((draw, index) => (atHome[index] + shared[index]) / 2 + Math.SQRT1_2 * draw);
  }
}
