import type { Workspace } from '../../../kernels/backend.js';
import type { Offers } from '../../../kernels/flights.js';
import { FLOOR } from '../../../kernels/floor.js';
import { exp } from '../../../kernels/portable-math.js';
import { createOffers } from '../../model/demand/demand-model.js';
import { type Demand, describeDemand } from '../../model/demand/demand.js';
import { sellUp } from '../../model/demand/hybrid.js';
import { weekdayFactor } from '../../model/departure-effects.js';
import { sliceElasticity } from '../../model/elasticity.js';
import type { Market } from '../../model/market-fields.js';
import { type BidPriceControl, createBidPriceControl } from '../control.js';
import { isNoVolume, RecordedOffers } from './recorded-offers.js';
import { drawScenarios, momentsOf, type PlausibleState } from './scenarios.js';
import { type Progress, ReducedFlight } from './reduced-flight.js';

/** Beyond the usual offers, customers are taken to respond worse than expected, by this many standard deviations. */
const CAUTION = 0.5;
/** The usual offers of a slice leave out the dearest and the cheapest that together made twice this share of its time. */
const UNUSUAL = 0.15;

export interface PlanningOptions {
  /** Takes the market's demand as certain, whatever it has recorded. */
  bare?: boolean;
  progress?: Progress;
}

/** What a history tells, and leaves open. */
export interface PlanBasis {
  offers: RecordedOffers;
  flight: ReducedFlight;
  scenarios: PlausibleState[];
  /** False for a market of independent demand alone, whose history did not show whether anybody buys down. */
  sensitive: boolean;
}

/** [slice][class]: the price-sensitive customers to count on, when that class is the cheapest on sale. */
function cautiousSellUp({ offers, scenarios }: PlanBasis): Float64Array {
  const { slices, classes, markups, anchorWeights } = offers.model.hybrid;
  const counted = new Float64Array(slices * classes);
  for (let slice = 0; slice < slices; slice++) {
    const elasticityOf = (state: Float64Array): number =>
      Math.max(FLOOR, sliceElasticity(anchorWeights, state, slice));
    const { sd } = momentsOf(scenarios, elasticityOf);
    const [dearest, cheapest] = [offers.cheapest(slice, 1 - UNUSUAL), offers.cheapest(slice, UNUSUAL)];
    for (const [index, markup] of markups.entries()) {
      const { mean } = momentsOf(
        scenarios,
        (state) => state[slices * classes + slice] * sellUp(elasticityOf(state), markup),
      );
      const beyond = dearest < 0 ? 0 : Math.max(0, markup - markups[dearest], markups[cheapest] - markup);
      counted[slice * classes + index] = mean * exp(-CAUTION * sd * beyond);
    }
  }
  return counted;
}

/** Where nothing shows whether customers buy down, a class that was never on sale stays closed. */
function keepClosed({ demand, revenue }: Offers, offers: RecordedOffers): void {
  const { slices, classes } = offers.model;
  for (let slice = 0, cheapest = classes - 1; slice < slices; slice++) {
    // A slice in which nothing was on sale follows the one before it.
    if (offers.cheapest(slice, 0) >= 0) cheapest = offers.cheapest(slice, 0);
    const last = slice * classes + cheapest;
    for (const values of [demand, revenue]) values.fill(values[last], last, (slice + 1) * classes);
  }
}

/**
 * The demand that plans are made for. Where the market has recorded offers, that is the mean over the states that the
 * history leaves open, with some caution beyond those offers: docs/plans.md explains it. Otherwise it is the market's own.
 */
export class PlanningDemand {
  private readonly sellUp?: Float64Array;

  static async create(
    market: Market,
    workspace: Workspace,
    options: PlanningOptions = {},
  ): Promise<PlanningDemand> {
    const demand = describeDemand(market);
    const { linearSize, levelSize } = demand.model;
    // Left at the floor, a volume would count as buy-down in a cell that has no other demand.
    const state = demand.state.map((value, index) =>
      index >= linearSize && index < levelSize && isNoVolume(value) ? 0 : value,
    );
    if (!market.recorded || options.bare) return new PlanningDemand(demand, state);
    const offers = new RecordedOffers(market, market.recorded);
    const flight = await ReducedFlight.create(state, offers, workspace, options.progress);
    const sensitive = !market.demand.volume.every(isNoVolume);
    const scenarios = sensitive
      ? await drawScenarios(state, offers, flight)
      : [{ state, best: 0, byBookings: 1, weight: 1 }];
    const mean = state.map((value, index) =>
      index < linearSize ? value : momentsOf(scenarios, (each) => each[index]).mean,
    );
    return new PlanningDemand(demand, mean, { offers, flight, scenarios, sensitive });
  }

  private constructor(
    readonly demand: Demand,
    /** The mean of the scenarios. */
    readonly state: Float64Array,
    readonly basis?: PlanBasis,
  ) {
    if (basis?.sensitive) this.sellUp = cautiousSellUp(basis);
  }

  /** For a departure on `day`, or for an average one. */
  offers(day?: number): Offers {
    const { market, model } = this.demand;
    const offers = createOffers(model);
    const state = this.stateOn(day);
    model.offers(this.sellUp ? state.fill(0, model.linearSize, model.levelSize) : state, offers);
    const factor = day === undefined ? 1 : weekdayFactor(market, day);
    for (const [cell, customers] of this.sellUp?.entries() ?? []) {
      offers.demand[cell] += factor * customers;
      offers.revenue[cell] += factor * customers * market.classes[cell % model.classes].fare;
    }
    if (this.basis && !this.basis.sensitive) keepClosed(offers, this.basis.offers);
    return offers;
  }

  plan(day?: number): BidPriceControl['plan'] {
    const control = createBidPriceControl(this.demand);
    control.optimizeOffers(this.offers(day), this.stateOn(day));
    return control.plan;
  }

  private stateOn(day?: number): Float64Array {
    return (day === undefined ? this.state : this.demand.effects.expected(this.state, day)).slice();
  }
}
