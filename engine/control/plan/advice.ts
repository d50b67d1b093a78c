import { type Gain, gainOf } from './gain.js';
import type { PlanBasis, PlanningDemand } from './planning-demand.js';
import { proposeTrial, type Trial } from './trial.js';

/** A class is said to change when its time on sale moves by this share of the slice. */
const NOTABLE_CHANGE = 0.25;

export interface Change {
  /** The slice's opening edge. */
  daysBefore: number;
  class: string;
  /** The mean share of the slice for which the class was, and would be, on sale. */
  recorded: number;
  planned: number;
}

/** How a plan stands to the offers that a history recorded. */
export interface Advice {
  changes: Change[];
  /** Null where the history records no closures, or no bookings. */
  gain: Gain | null;
  /** The experiment that would remove the costliest uncertainty. Null where the history tells enough. */
  trial: Trial | null;
}

async function changesOf({ offers, flight }: PlanBasis, { state }: PlanningDemand): Promise<Change[]> {
  const { classes, sliceEdges } = offers.market;
  return Array.from(await flight.openShares(state), (share, cell) => ({
    daysBefore: sliceEdges[Math.floor(cell / classes.length)],
    class: classes[cell % classes.length].name,
    recorded: offers.open[cell],
    planned: Math.round(100 * share) / 100,
  })).filter(({ recorded, planned }) => Math.abs(planned - recorded) >= NOTABLE_CHANGE);
}

/** Holds the plan of an average departure against the recorded offers. */
export async function advise(planning: PlanningDemand, basis: PlanBasis): Promise<Advice> {
  const bidPrice = await basis.flight.setPlan(planning.offers());
  const trial = proposeTrial(basis, planning.state, bidPrice);
  // Most likely nobody recorded what was on sale.
  if (!basis.sensitive && !basis.offers.hasClosures) return { changes: [], gain: null, trial };
  return { changes: await changesOf(basis, planning), gain: await gainOf(basis, planning.state), trial };
}
