import { type Backend, withWorkspace } from '../../kernels/backend.js';
import { toRows } from '../model/block.js';
import { describeDemand } from '../model/demand/demand.js';
import type { Market } from '../model/market-fields.js';
import { createBidPriceControl, flightsSpec } from './control.js';

export interface OptimizeAnswer {
  expectedRevenue: number;
  /** [slice][seats left − 1], at the slice's opening */
  bidPrices: number[][];
  /** [slice][class]; null for an offer that is never made */
  transformedFares: (number | null)[][];
}

export async function optimizeMarket(market: Market, backend: Backend): Promise<OptimizeAnswer> {
  const demand = describeDemand(market);
  const { slices, classes } = demand.model;
  const control = createBidPriceControl(demand);
  control.optimize(demand.state);
  const { marginalFares, marginalDemand } = control.plan;
  const { expectedRevenue, bidPrices } = await withWorkspace(backend, async (workspace) =>
    (await workspace.createFlights(flightsSpec(market, 1))).solve(control.plan),
  );
  return {
    expectedRevenue,
    bidPrices: toRows(bidPrices, slices, market.capacity).map((row) =>
      row.map((price) => Math.max(0, price)),
    ),
    transformedFares: toRows(marginalFares, slices, classes).map((row, slice) =>
      row.map((fare, fareClass) => (marginalDemand[slice * classes + fareClass] > 0 ? fare : null)),
    ),
  };
}
