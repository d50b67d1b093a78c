import { endedSlices } from '../../files/history/on-sale.js';

/** Where a departure stands at the end of a day. */
export interface Position {
  daysLeft: number;
  /** The slice that is running, or that opens next. */
  slice: number;
  /** The shares of that slice's days and of its bookings that are still to come. */
  timeLeft: number;
  demandLeft: number;
}

/**
 * The share of a slice's bookings that are made in its last days. A long slice sells fastest next to a busier one, so
 * the curve of bookings is a monotone cubic through the slice edges (Fritsch and Butland 1984).
 */
function demandLeft(
  sliceEdges: readonly number[],
  totals: readonly number[],
  slice: number,
  time: number,
): number {
  const length = (at: number): number => sliceEdges[at] - sliceEdges[at + 1];
  const pace = (at: number): number => totals[at] / length(at);
  /** The pace at the edge with a neighbour, as a multiple of the slice's own. */
  function towards(other: number): number | undefined {
    if (totals[other] === undefined) return undefined;
    const [own, others] = [length(slice) + 2 * length(other), 2 * length(slice) + length(other)];
    return ((own + others) * pace(other)) / (own * pace(other) + others * pace(slice));
  }
  if (!(totals[slice] > 0)) return time;
  const [late, early] = [towards(slice + 1), towards(slice - 1)];
  const atClose = late ?? (3 - (early ?? 1)) / 2;
  const atOpening = early ?? (3 - atClose) / 2;
  return time * (time * (3 - 2 * time) + (1 - time) * (atClose * (1 - time) - atOpening * time));
}

/** @param totalsOf The bookings to expect in each slice. */
export function positionAt(
  daysLeft: number,
  sliceEdges: readonly number[],
  totalsOf: () => number[],
): Position {
  const slice = endedSlices(daysLeft, sliceEdges);
  const [opening, closing] = [sliceEdges[slice], sliceEdges[slice + 1]];
  const timeLeft = Math.min(1, (daysLeft - closing) / (opening - closing));
  return {
    daysLeft,
    slice,
    timeLeft,
    demandLeft: timeLeft < 1 ? demandLeft(sliceEdges, totalsOf(), slice, timeLeft) : 1,
  };
}
