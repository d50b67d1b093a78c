import type { InferredAvailability } from '../../engine/analysis/availability/sales.js';
import type { InferEach, MarketToInfer } from '../../engine/analysis/import/availability.js';
import { sum } from '../../engine/support/sum.js';
import availabilityJob from '../jobs/availability.js';
import type { Context } from '../support/context.js';
import { checkCost, type Cost } from '../support/cost.js';

/** Each sale is an object, and the threads' inputs are made ahead of their turn. So many are handed over at a time. */
const SALES_AT_A_TIME = 2_000_000;

const cost = (markets: readonly MarketToInfer[]): Cost => ({
  seconds: 3e-3 * sum(markets.map(({ departures }) => departures)),
  bytes: markets.reduce((most, { rows }) => Math.max(most, 120 * rows), 0),
});

function inGroups(markets: readonly MarketToInfer[]): MarketToInfer[][] {
  const groups: MarketToInfer[][] = [];
  let rows = Infinity;
  for (const market of markets) {
    if (rows > SALES_AT_A_TIME) {
      groups.push([]);
      rows = 0;
    }
    groups.at(-1)!.push(market);
    rows += market.rows;
  }
  return groups;
}

/** Infers the availability of markets as jobs, on as many threads as the context has. `report` gets the share done. */
export const inferAsJobs =
  (context: Context, report: (share: number) => Promise<void>): InferEach =>
  async (markets) => {
    checkCost(cost(markets), context.budget, 'import', 'availability');
    const inferred: InferredAvailability[] = [];
    for (const group of inGroups(markets)) {
      const progress = (done: number, total: number): Promise<void> =>
        report((inferred.length + (group.length * done) / total) / markets.length);
      inferred.push(...(await context.runJobs(availabilityJob, group, (market) => market.sales(), progress)));
    }
    return inferred;
  };
