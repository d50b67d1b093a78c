import type { Eventually } from './eventually.js';

/*
 * Offers are nested: offer k has the k highest classes on sale, and offer 0 has none.
 * Day d runs from d + 1 to d days before departure, under the bid prices of its opening.
 */

export interface FlightsSpec {
  /** The most flights that one call to `fly` takes. */
  count: number;
  capacity: number;
  fares: Float64Array;
  /** Whole days before departure, falling to 0. */
  sliceEdges: Int32Array;
}

/** Expected bookings and revenue of a whole slice, [slice][class], when that class is the cheapest on sale. */
export interface Offers {
  readonly demand: Float64Array;
  readonly revenue: Float64Array;
}

export interface Plan {
  /** [slice][class]: a class is open while this exceeds the bid price. Never rises within a slice; 0 is never open. */
  readonly marginalFares: Float64Array;
  /** [slice][class]: the demand of the whole slice that opening the class adds. 0 for an offer that is never made. */
  readonly marginalDemand: Float64Array;
  /** [slice][seats left − 1], for a control that sets its own. Null asks for the dynamic program's daily ones. */
  readonly bidPrices: Float64Array | null;
}

export interface Customers {
  count: number;
  /** Days before departure, falling. */
  times: Float64Array;
  /** [customer][offer − 1]: the class that they buy under that offer, plus 1; or 0 when they buy nothing. */
  choices: Uint8Array;
}

export interface Sales {
  revenue: number;
  seatsSold: number;
  /** The plan's exact expected revenue under `trueOffers`, when they were given. */
  expectedRevenue: number;
  /** [slice][class] */
  readonly bookings: Float64Array;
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
  trueOffers: Offers | null;
  readonly sales: Sales;
}

export interface Solution {
  expectedRevenue: number;
  /** [slice][seats left − 1], at the slice's opening. */
  bidPrices: Float64Array;
}

/** A batch of flights of one market. */
export interface Flights {
  /** Sets each flight's bid prices, sells to its customers, and fills in its `sales`. */
  fly(flights: readonly Flight[]): Eventually<void>;
  /** The dynamic program alone. */
  solve(plan: Plan): Eventually<Solution>;
}

/** Just above the top fare, so that it closes every class. */
export const soldOutPrice = (fares: Float64Array): number => fares[0] * 1.0001;

export function createSales(slices: number, classes: number): Sales {
  return {
    revenue: 0,
    seatsSold: 0,
    expectedRevenue: 0,
    bookings: new Float64Array(slices * classes),
    open: new Float64Array(slices * classes),
    openingBidPrice: new Float64Array(slices),
    closingBidPrice: new Float64Array(slices),
  };
}
