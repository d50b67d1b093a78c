import { dayLabel } from '../../files/dates.js';
import type { Learner } from './learner.js';

/** A sudden change in the level of demand. */
export interface Jump {
  /** The first at the new level. */
  departure: string;
  /** The new level over the old, with its 95% interval. */
  factor: number;
  low: number;
  high: number;
  /** The days before departure between which it shows. */
  fromDays: number;
  toDays: number;
}

export function jumpsOf({ estimator, demand }: Learner, dated: boolean): Jump[] | undefined {
  const { sliceEdges } = demand.market;
  return estimator.jumps?.map(({ day, factor, low, high, firstSlice, lastSlice }) => ({
    departure: dayLabel(day, dated),
    factor,
    low,
    high,
    fromDays: sliceEdges[firstSlice],
    toDays: sliceEdges[lastSlice + 1],
  }));
}

export const describeJump = ({ departure, factor, low, high, fromDays, toDays }: Jump): string =>
  `Demand jumped at departure ${departure} to ${factor.toFixed(2)} times its level (${low.toFixed(2)}–${high.toFixed(2)}), ` +
  `in the bookings from ${fromDays} to ${toDays} days before.`;
