import type { Workspace } from '../../../kernels/backend.js';
import type { Offers, Plan } from '../../../kernels/flights.js';
import { FLOOR } from '../../../kernels/floor.js';
import { exp } from '../../../kernels/portable-math.js';
import { createOffers } from '../../model/demand/demand-model.js';
import { type Demand, describeDemand } from '../../model/demand/demand.js';
import { sellUp } from '../../model/demand/hybrid.js';
import { marketOn } from '../../model/departure-demand.js';
import { sliceElasticity } from '../../model/elasticity.js';
import type { Market } from '../../model/market-fields.js';
import { createBidPriceControl } from '../control.js';
import { hasVolumes, isNoVolume, RecordedOffers } from './recorded-offers.js';
import { drawPlausibleStates, momentsOf, type PlausibleState } from './scenarios.js';
import { type Progress, ReducedFlight } from './reduced-flight.js';

/** Beyond the usual offers, customers are taken to respond worse than expected, by this many standard deviations. */
const CAUTION = 0.5;
/** The usual offers of a slice are those between this quantile of its time on sale and the opposite one: the middle 70%. */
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
  states: PlausibleState[];
  /** Whether the market has price-sensitive demand. */
  sensitive: boolean;
}

/** [slice][class]: the price-sensitive customers to count on, when that class is the cheapest on sale. */
function cautiousSellUp({ offers, states }: PlanBasis): Float64Array {
  const { slices, classes, markups, anchorWeights } = offers.model.hybrid;
  const counted = new Float64Array(slices * classes);
  for (let slice = 0; slice < slices; slice++) {
    const elasticityOf = (state: Float64Array): number =>
      Math.max(FLOOR, sliceElasticity(anchorWeights, state, slice));
    const { sd } = momentsOf(states, elasticityOf);
    const [dearest, cheapest] = [offers.cheapest(slice, 1 - UNUSUAL), offers.cheapest(slice, UNUSUAL)];
    for (const [index, markup] of markups.entries()) {
      const { mean } = momentsOf(
        states,
        (state) => state[slices * classes + slice] * sellUp(elasticityOf(state), markup),
      );
      const beyond = dearest < 0 ? 0 : Math.max(0, markup - markups[dearest], markups[cheapest] - markup);
      counted[slice * classes + index] = mean * exp(-CAUTION * sd * beyond);
    }
  }
  return counted;
}

/** [slice]: the cheapest class that was ever on sale. A slice in which nothing was follows the one before it. */
function cheapestOffered(offers: RecordedOffers): number[] {
  let cheapest = offers.model.classes - 1;
  return offers.recorded.open.map((_, slice) => {
    if (offers.cheapest(slice, 0) >= 0) cheapest = offers.cheapest(slice, 0);
    return cheapest;
  });
}

/** What one departure's plan keeps to. Each is by slice. */
export interface PlanTerms {
  /** The cheapest class that may be opened. */
  lowest?: readonly number[];
  /** A factor on demand. */
  pace?: readonly number[];
}

/**
 * The demand that plans are made for. Where the market has recorded offers, that is the mean over the states that the
 * history leaves open, with some caution beyond those offers: docs/controls.md explains it. Otherwise it is the market's own.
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
    const sensitive = hasVolumes(market);
    const states = sensitive
      ? await drawPlausibleStates(state, offers, flight)
      : [{ state, best: 0, byBookings: 1, weight: 1 }];
    const mean = state.map((value, index) =>
      index < linearSize ? value : momentsOf(states, (each) => each[index]).mean,
    );
    return new PlanningDemand(demand, mean, { offers, flight, states, sensitive });
  }

  private constructor(
    readonly demand: Demand,
    /** The mean of the plausible states. */
    readonly state: Float64Array,
    readonly basis?: PlanBasis,
  ) {
    if (basis?.sensitive) this.sellUp = cautiousSellUp(basis);
  }

  /** For an average departure, or for one with the demand of `own`. */
  offers(own = this.demand.market, terms: PlanTerms = {}): Offers {
    const { market, model } = this.demand;
    const { classes, linearSize, levelSize } = model;
    const offers = createOffers(model);
    const state = this.stateOf(own);
    model.offers(this.sellUp ? state.fill(0, linearSize, levelSize) : state, offers);
    for (const [cell, counted] of this.sellUp?.entries() ?? []) {
      const customers = counted * this.volumeFactor(own, Math.floor(cell / classes));
      offers.demand[cell] += customers;
      offers.revenue[cell] += customers * market.classes[cell % classes].fare;
    }
    // Where nothing shows whether customers buy down, a class that was never on sale stays closed.
    const { lowest = this.basis && !this.basis.sensitive ? cheapestOffered(this.basis.offers) : [], pace } =
      terms;
    for (const values of [offers.demand, offers.revenue]) {
      for (const [slice, fareClass] of lowest.entries())
        values.fill(0, slice * classes + fareClass + 1, (slice + 1) * classes);
      for (let cell = 0; pace && cell < linearSize; cell++) values[cell] *= pace[Math.floor(cell / classes)];
    }
    return offers;
  }

  /** For a departure on `day`, or for an average one. */
  plan(day?: number): Plan {
    const { market } = this.demand;
    return this.planOf(day === undefined ? market : marketOn(market, day));
  }

  /** For a departure with the demand and the seats of `own`, which is this market on some date. */
  planOf(own: Market, terms?: PlanTerms): Plan {
    const control = createBidPriceControl({ market: own, model: this.demand.model });
    control.optimizeOffers(this.offers(own, terms), this.stateOf(own));
    return control.plan;
  }

  private volumeFactor(own: Market, slice: number): number {
    return own.demand.volume[slice] / this.demand.market.demand.volume[slice] || 0;
  }

  private stateOf(own: Market): Float64Array {
    const { linearSize, levelSize } = this.demand.model;
    const independent = own.demand.independent.flat();
    return this.state.map((value, index) => {
      if (index < linearSize) return Math.max(FLOOR, independent[index]);
      return index < levelSize ? value * this.volumeFactor(own, index - linearSize) : value;
    });
  }
}
