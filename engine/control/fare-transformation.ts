import type { Offers, Plan } from '../../kernels/flights.js';

/**
 * Fare transformation (Fiig et al. 2010): walks the upper concave hull of each slice's offers, for as long as
 * revenue rises. A class under the hull takes the marginal fare of the next offer on it, and opens with that one.
 */
export function transformFares(
  { demand, revenue }: Offers,
  classes: number,
  capacity: number,
  plan: Plan,
): void {
  // The dynamic program's time grows with demand, and demand this far past the capacity changes no decision.
  const mostDemand = 20 * capacity + 2000;
  plan.marginalFares.fill(0);
  plan.marginalDemand.fill(0);
  for (let first = 0; first < demand.length; first += classes) {
    let hullDemand = 0;
    let hullRevenue = 0;
    let lastFare = Infinity;
    for (let next = first; next < first + classes && hullDemand < mostDemand;) {
      let best = -1;
      let fare = 0;
      for (let cell = next; cell < first + classes; cell++) {
        const added = demand[cell] - hullDemand;
        if (added <= 0 || revenue[cell] - hullRevenue <= fare * added) continue;
        best = cell;
        fare = (revenue[cell] - hullRevenue) / added;
      }
      if (best < 0) break;
      lastFare = Math.min(lastFare, fare);
      while (next <= best) plan.marginalFares[next++] = lastFare;
      plan.marginalDemand[best] = Math.min(mostDemand, demand[best]) - hullDemand;
      hullDemand = demand[best];
      hullRevenue = revenue[best];
    }
  }
}
