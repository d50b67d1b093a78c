import type { FlightsSpec, Offers, Plan, TrueOffers } from '../../kernels/flights.js';
import { createOffers, type DemandModel } from '../model/demand/demand-model.js';
import type { Demand } from '../model/demand/demand.js';
import { dispersionAt } from '../model/departure-effects.js';
import type { Market } from '../model/market-fields.js';
import { transformFares } from './fare-transformation.js';
import { overbookingSpec } from './overbooking/limits.js';
import { Overbooking } from './overbooking/overbooking.js';

/** An inventory control (§3.1.3): turns a state into the plan that a flight is sold under. */
export interface Control {
  readonly plan: Plan;
  /** `bonus` is what a policy adds to the revenue of each offer, [slice][class]. */
  optimize(state: Float64Array, bonus?: Float64Array): void;
}

/**
 * A way to turn demand into what is on sale.
 *
 * @example
 * const mine: ControlDefinition = { create: (demand) => ({ plan, optimize(state) { fillIn(plan, state); } }) };
 * await runStudy({ markets: ['domestic'], estimators: [{ type: 'ukf', control: 'mine' }] }, { controls: { mine } });
 */
export interface ControlDefinition {
  /** True when it ranks classes by their own fares, so that a policy's bonus would be lost on it. */
  readonly ignoresBonus?: boolean;
  create(demand: Demand): Control;
  /** Left out when it is small beside the loop's own. */
  secondsPerDeparture?(model: DemandModel): number;
}

export interface BidPriceControl extends Control {
  /** The offers that it last planned for, net of refunds and with any bonus. */
  readonly offers: TrueOffers;
  /** Plans for these offers, before refunds. Under overbooking, `state` tells which classes their bookings fall in. */
  optimizeOffers(offers: Offers, state: Float64Array): void;
}

const isLumpy = (market: Market): boolean => dispersionAt(market, 1) > 1;

/** Writes each slice's variance over its mean, for all the demand that a plan may sell to. */
function sliceDispersion(market: Market, { marginalDemand }: Plan, out: Float64Array): void {
  const classes = market.classes.length;
  for (let slice = 0; slice < out.length; slice++) {
    let mean = 0;
    let variance = 0;
    for (let cell = slice * classes; cell < (slice + 1) * classes; cell++) {
      mean += marginalDemand[cell];
      variance += marginalDemand[cell] * dispersionAt(market, marginalDemand[cell]);
    }
    out[slice] = mean > 0 ? variance / mean : 1;
  }
}

/**
 * The paper's control: transformed fares against the dynamic program's daily bid prices. It allows for a market's
 * dispersion, and overbooks one with cancellations.
 */
export function createBidPriceControl(
  { market, model }: Pick<Demand, 'market' | 'model'>,
  overbooking = market.cancellation && new Overbooking({ market, model }),
): BidPriceControl {
  const rates = {
    ...(overbooking && { attrition: overbooking.attrition }),
    ...(isLumpy(market) && { dispersion: new Float64Array(model.slices) }),
  };
  const offers = { ...createOffers(model), ...rates };
  const cells = offers.demand.length;
  const marginalFares = new Float64Array(cells);
  const plan: Plan = {
    marginalFares,
    marginalDemand: new Float64Array(cells),
    bidPrices: null,
    ...(overbooking && { limit: overbooking.limit }),
    ...rates,
  };

  function setPlan(state: Float64Array, bonus?: Float64Array): void {
    overbooking?.apply(state, offers);
    for (let cell = 0; bonus && cell < cells; cell++) offers.revenue[cell] += bonus[cell];
    transformFares(offers, model.classes, plan.limit ?? market.capacity, plan);
    // A marginal fare above the top fare would keep a class open on a full flight, unless it is overbooked.
    for (let cell = 0; bonus && !overbooking && cell < cells; cell++)
      marginalFares[cell] = Math.min(marginalFares[cell], market.classes[0].fare);
    if (plan.dispersion) sliceDispersion(market, plan, plan.dispersion);
  }

  return {
    plan,
    offers,
    optimize(state, bonus) {
      model.offers(state, offers);
      setPlan(state, bonus);
    },
    optimizeOffers({ demand, revenue }, state) {
      offers.demand.set(demand);
      offers.revenue.set(revenue);
      setPlan(state);
    },
  };
}

/** `limit` is the most bookings that a plan may hold, where that is not the dynamic program's own. */
export const flightsSpec = (market: Market, count: number, limit?: number): FlightsSpec => ({
  count,
  capacity: market.capacity,
  fares: Float64Array.from(market.classes, ({ fare }) => fare),
  sliceEdges: Int32Array.from(market.sliceEdges),
  ...(market.cancellation && { overbooking: overbookingSpec(market, limit) }),
  ...(isLumpy(market) && { lumpy: true }),
});
