import { createBidPriceControl, flightsSpec } from '../../engine/control/control.js';
import { type OptimizeAnswer, optimizeMarket } from '../../engine/control/optimize.js';
import { toBlock } from '../../engine/model/block.js';
import { createCustomers } from '../../engine/model/customers.js';
import { describeDemand } from '../../engine/model/demand/demand.js';
import type { Market } from '../../engine/model/market-fields.js';
import { type Backend, withWorkspace } from '../../kernels/backend.js';
import { createSales } from '../../kernels/flights.js';

/**
 * The exact expected revenue of a plan as `optimize` prints it, when the market's demand is the truth. A slice's bid
 * prices hold throughout it, and a class without a transformed fare opens with the next that has one.
 */
export function revenueOf(
  { bidPrices, transformedFares }: OptimizeAnswer,
  truth: Market,
  backend: Backend,
): Promise<number> {
  const demand = describeDemand(truth);
  const { slices, classes } = demand.model;
  const control = createBidPriceControl(demand);
  control.optimize(demand.state);
  const fares = transformedFares.flatMap((row) =>
    row.map((_, index) => row.slice(index).find((fare) => fare !== null) ?? 0),
  );
  const flight = {
    plan: {
      ...control.plan,
      marginalFares: Float64Array.from(fares),
      bidPrices: Float64Array.from(bidPrices.flat()),
    },
    customers: createCustomers(0, classes),
    trueOffers: control.offers,
    sales: createSales(slices, classes),
  };
  return withWorkspace(backend, async (workspace) => {
    await (await workspace.createFlights(flightsSpec(truth, 1))).fly([flight]);
    return flight.sales.expectedRevenue;
  });
}

/** The percentage of revenue that a plan loses against the plan of the true state. */
export async function lossOf(
  plan: OptimizeAnswer,
  market: Market,
  state: Float64Array,
  backend: Backend,
): Promise<number> {
  const truth = { ...market, demand: toBlock(state, market.sliceEdges.length - 1, market.classes.length) };
  const best = await revenueOf(await optimizeMarket(truth, backend), truth, backend);
  return 100 * (1 - (await revenueOf(plan, truth, backend)) / best);
}
