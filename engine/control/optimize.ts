import { type Backend, withWorkspace } from '../../kernels/backend.js';
import type { Plan } from '../../kernels/flights.js';
import { toRows } from '../model/block.js';
import { isSameFare } from '../model/fares.js';
import type { Market } from '../model/market-fields.js';
import { flightsSpec } from './control.js';
import { type Advice, advise } from './plan/advice.js';
import { PlanningDemand, type PlanningOptions } from './plan/planning-demand.js';

/**
 * The plan for one departure, and what it should earn.
 *
 * @example
 * const { bidPrices }: OptimizeAnswer = await optimize('domestic');
 * const lastSeatAsSalesOpen = bidPrices[0][0];
 */
export interface OptimizeAnswer {
  /** Of one departure, less refunds and the cost of denied boardings. */
  expectedRevenue: number;
  /** [slice][seats left − 1], at the slice's opening */
  bidPrices: number[][];
  /** [slice][class]; null for an offer that is never made */
  transformedFares: (number | null)[][];
  /** [slice][bookings beyond the seats], from a full flight on, in a market with cancellations. No booking is taken beyond its end. */
  overbookingBidPrices?: number[][];
  /** For the safe plan: what it changes against the recorded offers, what that should gain, and which trial would tell more. */
  advice?: Advice;
}

export interface OptimizeSettings extends PlanningOptions {
  /** The departure's day, counted from a Monday. Default: an average departure. */
  day?: number;
}

const pricesOf = (prices: Float64Array, slices: number): number[][] =>
  toRows(
    prices.map((price) => Math.max(0, price)),
    slices,
    prices.length / slices,
  );

export function transformedFaresOf(
  { marginalFares, marginalDemand }: Plan,
  { classes, sliceEdges }: Market,
): (number | null)[][] {
  return toRows(marginalFares, sliceEdges.length - 1, classes.length).map((row, slice) =>
    row.map((fare, index) => {
      if (!(marginalDemand[slice * classes.length + index] > 0)) return null;
      // In a cell without demand, a ratio of two tiny differences has lost some digits.
      return isSameFare(fare, classes[index].fare) ? classes[index].fare : fare;
    }),
  );
}

/** The plan for one departure: the safe one where the market has recorded offers. */
export function optimizeMarket(
  market: Market,
  backend: Backend,
  settings: OptimizeSettings = {},
): Promise<OptimizeAnswer> {
  return withWorkspace(backend, async (workspace) => {
    const planning = await PlanningDemand.create(market, workspace, settings);
    const { slices } = planning.demand.model;
    const plan = planning.plan(settings.day);
    const flights = await workspace.createFlights(flightsSpec(market, 1));
    const {
      expectedRevenue,
      bidPrices,
      overbookingBidPrices = new Float64Array(0),
    } = await flights.solve(plan);
    return {
      expectedRevenue,
      bidPrices: pricesOf(bidPrices, slices),
      transformedFares: transformedFaresOf(plan, market),
      ...(market.cancellation && { overbookingBidPrices: pricesOf(overbookingBidPrices, slices) }),
      ...(planning.basis && { advice: await advise(planning, planning.basis) }),
    };
  });
}
