import { type Backend, withWorkspace } from '../../../kernels/backend.js';
import { soldOutPrice } from '../../../kernels/flights.js';
import { weekdayOf } from '../../model/departure-effects.js';
import type { Market } from '../../model/market-fields.js';
import { flightsSpec } from '../control.js';
import { PlanningDemand, type PlanningOptions } from './planning-demand.js';

export interface OnSale {
  /** Days from a Monday, as in a history. */
  day: number;
  /** The days of sale that are still to come, from 1. */
  daysLeft: number;
  onHand: number;
}

export interface Price {
  /** Just above the top fare where no more bookings are taken. */
  bidPrice: number;
  lowestOpenClass: string | null;
}

/** Today's bid price and the lowest open class of each departure, under the plan that `optimize` gives for its date. */
export function priceOnSale(
  market: Market,
  departures: readonly OnSale[],
  backend: Backend,
  options: PlanningOptions = {},
): Promise<Price[]> {
  const { classes, sliceEdges, capacity, weekdayFactors, weekdayShape } = market;
  const kindOf = ({ day }: OnSale): number => ((weekdayFactors ?? weekdayShape) ? weekdayOf(day) : 0);
  return withWorkspace(backend, async (workspace) => {
    const prices = Array<Price>(departures.length);
    if (departures.length === 0) return prices;
    const outlook = await PlanningDemand.create(market, workspace, options);
    const spec = flightsSpec(market, 1);
    const flights = await workspace.createFlights(spec);
    for (const weekday of new Set(departures.map(kindOf))) {
      const plan = outlook.plan(weekday);
      const { limit = capacity, marginalFares } = plan;
      const { daily } = await flights.solve(plan, { daily: true });
      for (const [index, departure] of departures.entries()) {
        if (kindOf(departure) !== weekday) continue;
        const today = Math.min(sliceEdges[0], Math.max(1, departure.daysLeft)) - 1;
        const first = sliceEdges.findLastIndex((edge) => edge > today) * classes.length;
        const places = limit - Math.max(0, Math.round(departure.onHand));
        const bidPrice =
          places > 0 ? Math.max(0, daily![today * limit + places - 1]) : soldOutPrice(spec.fares);
        const lowest = classes.findLast((_, fareClass) => marginalFares[first + fareClass] > bidPrice);
        prices[index] = { bidPrice, lowestOpenClass: lowest?.name ?? null };
      }
    }
    return prices;
  });
}
