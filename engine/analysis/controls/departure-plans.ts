import { type Backend, withWorkspace } from '../../../kernels/backend.js';
import type { Plan } from '../../../kernels/flights.js';
import { PlanningDemand } from '../../control/plan/planning-demand.js';
import type { Departure } from '../../files/history/history.js';
import type { DepartureDemand } from '../../model/departure-demand.js';
import type { Market } from '../../model/market-fields.js';
import { sum } from '../../support/sum.js';
import { type Reach, SalesEvidence } from './evidence.js';
import type { Override } from './overrides.js';

/** All that the controls of a departure on sale are made from, but for the value of its seats. It is plain data. */
export interface DeparturePlan {
  day: number;
  daysLeft: number;
  onHand: number;
  /** With this departure's demand and seats. */
  market: Market;
  plan: Plan;
  /** Missing where the analyst has named the lowest class. */
  reach?: Reach;
}

/** The slice that holds the day of sale `lead` days before departure. Before the first slice, that one. */
export const sliceAt = (lead: number, sliceEdges: readonly number[]): number =>
  Math.max(
    0,
    sliceEdges.findLastIndex((edge) => edge > lead),
  );

/** A dynamic program spreads a slice's demand evenly over its days. This makes the days that are left hold their true share. */
function runningPace({ daysLeft, sliceLeft, market: { sliceEdges } }: DepartureDemand): number[] {
  const now = sliceAt(daysLeft - 1, sliceEdges);
  const timeLeft = Math.min(1, (daysLeft - sliceEdges[now + 1]) / (sliceEdges[now] - sliceEdges[now + 1]));
  return sliceEdges.slice(1).map((_, slice) => (slice === now ? sliceLeft / timeLeft : 1));
}

/** The plan of each departure on sale, from its own demand, within what the history has shown. */
export function planDepartures(
  today: Market,
  demands: readonly DepartureDemand[],
  history: readonly Departure[],
  overrides: ReadonlyMap<number, Override> | undefined,
  backend: Backend,
): Promise<DeparturePlan[]> {
  return withWorkspace(backend, async (workspace) => {
    const planning = await PlanningDemand.create(today, workspace);
    const evidence = new SalesEvidence(history, today);
    return demands.map((demand) => {
      const { day, daysLeft, market } = demand;
      const named = today.classes.findIndex(({ name }) => name === overrides?.get(day)?.lowestClass);
      const reach = named < 0 ? evidence.reachOn(day) : undefined;
      const lowest = market.demand.volume.map((_, slice) =>
        reach ? Math.min(reach.season, reach.slices[slice]) : named,
      );
      const plan = planning.planOf(market, { lowest, pace: runningPace(demand) });
      return { day, daysLeft, onHand: sum(demand.onHand), market, plan, reach };
    });
  });
}
