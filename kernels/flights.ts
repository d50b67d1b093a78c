import type { Eventually } from './eventually.js';

/*
 * Offers are nested: offer k has the k highest classes on sale, and offer 0 has none.
 * Day d runs from d + 1 to d days before departure, under the bid prices of its opening.
 * A flight takes bookings up to its plan's limit. What is left of that limit are its places; without overbooking, its seats.
 */

/** How a market's bookings really end, and what that costs. */
export interface OverbookingSpec {
  /** The largest limit of any plan. */
  limit: number;
  deniedBoardingCost: number;
  /** [slice][class]: the hazard of cancellation over the whole slice, −log(1 − rate). */
  hazards: Float64Array;
  /** [class]: −log(1 − the chance of a no-show). */
  noShowHazards: Float64Array;
  /** [class]: the share of the fare that is paid back. */
  refunds: Float64Array;
}

/** How bookings fall away in the dynamic program, which knows their number and not their classes. */
export interface Attrition {
  /** [slice]: the hazard of cancellation over the whole slice. */
  readonly hazards: Float64Array;
  noShow: number;
  /** [day]: a sale's net fare over that on the slice's first day. A later sale has less time to be refunded. */
  readonly fareWeights: Float64Array;
}

export interface FlightsSpec {
  /** The most flights that one call to `fly` takes. */
  count: number;
  capacity: number;
  fares: Float64Array;
  /** Whole days before departure, falling to 0. */
  sliceEdges: Int32Array;
  /** Present where bookings are cancelled or stay away. */
  overbooking?: OverbookingSpec;
  /** True where plans and offers may have a `dispersion`. */
  lumpy?: boolean;
}

/** Expected bookings and revenue of a whole slice, [slice][class], when that class is the cheapest on sale. */
export interface Offers {
  readonly demand: Float64Array;
  readonly revenue: Float64Array;
}

/** Demand as it is. Under overbooking it has an `attrition`, and its revenue is net of refunds. */
export interface TrueOffers extends Offers {
  readonly attrition?: Attrition;
  /** As in a plan. */
  readonly dispersion?: Float64Array;
}

export interface Plan {
  /** [slice][class]: a class is open while this exceeds the bid price. Never rises within a slice; 0 is never open. */
  readonly marginalFares: Float64Array;
  /** [slice][class]: the demand of the whole slice that opening the class adds. 0 for an offer that is never made. */
  readonly marginalDemand: Float64Array;
  /** [slice][places left − 1], for a control that sets its own. Null asks for the dynamic program's daily ones. */
  readonly bidPrices: Float64Array | null;
  /** The most bookings on hand: from the capacity, which is the default, to the limit of the spec's `overbooking`. */
  readonly limit?: number;
  /** Without it, the dynamic program takes every place for a seat, and every booking for a passenger. */
  readonly attrition?: Attrition;
  /** [slice]: the variance of demand over its mean. Above 1, the dynamic program expects customers in groups. */
  readonly dispersion?: Float64Array;
}

export interface Customers {
  count: number;
  /** Days before departure, falling. */
  times: Float64Array;
  /** [customer][offer − 1]: the class that they buy under that offer, plus 1; or 0 when they buy nothing. */
  choices: Uint8Array;
  /** Under overbooking, a standard exponential draw each: their booking ends once it has met this much hazard. */
  patience?: Float64Array;
}

export interface Sales {
  /** Fares, less refunds and the cost of denied boardings. */
  revenue: number;
  /** The seats that are taken at departure. */
  seatsSold: number;
  deniedBoardings: number;
  /** The plan's exact expected revenue under `trueOffers`, when they were given. */
  expectedRevenue: number;
  /** [slice][class]: all that were made, also those cancelled later. */
  readonly bookings: Float64Array;
  /** [slice][class]: by the slice in which they were cancelled. */
  readonly cancellations: Float64Array;
  /** [class] */
  readonly noShows: Float64Array;
  /** [slice][class]: the exact share of the slice for which the class was on sale. */
  readonly open: Float64Array;
  /** The bid price in force at each slice's start and end; `soldOutPrice` without seats. */
  readonly openingBidPrice: Float64Array;
  readonly closingBidPrice: Float64Array;
}

export interface Flight {
  readonly plan: Plan;
  /** Flights of one replication share this object. */
  readonly customers: Customers;
  trueOffers: TrueOffers | null;
  readonly sales: Sales;
}

export interface Solution {
  expectedRevenue: number;
  /** [slice][seats left − 1], at the slice's opening. */
  bidPrices: Float64Array;
  /** [slice][bookings beyond the seats], from a full flight to one booking below the plan's limit, where that is above the capacity. */
  overbookingBidPrices?: Float64Array;
  /** [day][places left − 1], where they were asked for. */
  daily?: Float64Array;
}

/** A batch of flights of one market. */
export interface Flights {
  /** Sets each flight's bid prices, sells to its customers, and fills in its `sales`. */
  fly(flights: readonly Flight[]): Eventually<void>;
  /** The dynamic program alone. */
  solve(plan: Plan, wanted?: { daily?: boolean }): Eventually<Solution>;
}

/** Whether demand is Poisson and every booking flies. Only such flights have kernels on the GPU. */
export const isPlain = ({ overbooking, lumpy }: FlightsSpec): boolean => !overbooking && !lumpy;

/** Just above the top fare, so that it closes every class. */
export const soldOutPrice = (fares: Float64Array): number => fares[0] * 1.0001;

export function createSales(slices: number, classes: number): Sales {
  return {
    revenue: 0,
    seatsSold: 0,
    deniedBoardings: 0,
    expectedRevenue: 0,
    bookings: new Float64Array(slices * classes),
    cancellations: new Float64Array(slices * classes),
    noShows: new Float64Array(classes),
    open: new Float64Array(slices * classes),
    openingBidPrice: new Float64Array(slices),
    closingBidPrice: new Float64Array(slices),
  };
}
