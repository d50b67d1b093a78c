import type { FlightsSpec, Plan } from '../../kernels/flights.js';
import { createOffers, type DemandModel } from '../model/demand/demand-model.js';
import type { Demand } from '../model/demand/demand.js';
import type { Market } from '../model/market-fields.js';
import { transformFares } from './fare-transformation.js';

/** An inventory control (§3.1.3): turns a state into the plan that a flight is sold under. */
export interface Control {
  readonly plan: Plan;
  /** `bonus` is what a policy adds to the revenue of each offer, [slice][class]. */
  optimize(state: Float64Array, bonus?: Float64Array): void;
}

export interface ControlDefinition {
  /** True when it ranks classes by their own fares, so that a policy's bonus would be lost on it. */
  readonly ignoresBonus?: boolean;
  create(demand: Demand): Control;
  /** Left out when it is small beside the loop's own. */
  secondsPerDeparture?(model: DemandModel): number;
}

/** The paper's control: transformed fares against the dynamic program's daily bid prices. */
export function createBidPriceControl({ market, model }: Demand): Control {
  const offers = createOffers(model);
  const cells = offers.demand.length;
  const marginalFares = new Float64Array(cells);
  const plan = { marginalFares, marginalDemand: new Float64Array(cells), bidPrices: null };
  return {
    plan,
    optimize(state, bonus) {
      model.offers(state, offers);
      for (let cell = 0; bonus && cell < cells; cell++) offers.revenue[cell] += bonus[cell];
      transformFares(offers, model.classes, market.capacity, plan);
      // A marginal fare above the top fare would keep a class open on a full flight.
      for (let cell = 0; bonus && cell < cells; cell++)
        marginalFares[cell] = Math.min(marginalFares[cell], market.classes[0].fare);
    },
  };
}

export const flightsSpec = (market: Market, count: number): FlightsSpec => ({
  count,
  capacity: market.capacity,
  fares: Float64Array.from(market.classes, ({ fare }) => fare),
  sliceEdges: Int32Array.from(market.sliceEdges),
});
