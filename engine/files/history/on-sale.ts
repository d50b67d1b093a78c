/*
 * Where a departure stands at the end of a day. A slice holds the days below its opening edge, down to and including its
 * closing edge: with the edges 30, 7, 0, the first slice has begun with 29 days left and has ended with 7.
 */
import type { Departure } from './history.js';

/** How many slices have ended at the end of the day that lies `daysLeft` before the departure. */
export const endedSlices = (daysLeft: number, sliceEdges: readonly number[]): number =>
  sliceEdges.reduce((count, edge, index) => count + Number(index > 0 && edge >= daysLeft), 0);

/** How many slices have had at least one day by then: as many as have ended, or one more. */
export function begunSlices(daysLeft: number, sliceEdges: readonly number[]): number {
  const ended = endedSlices(daysLeft, sliceEdges);
  return ended < sliceEdges.length - 1 && sliceEdges[ended] > daysLeft ? ended + 1 : ended;
}

/** [class]: the bookings less the cancellations of the first `slices` slices, or of all. No-shows are still among them. */
export function bookingsOnHand(
  { bookings, allBookings = bookings, cancellations }: Departure,
  classes: number,
  slices = Infinity,
): Float64Array {
  const onHand = new Float64Array(classes);
  for (let cell = 0; cell < Math.min(allBookings.length, slices * classes); cell++)
    onHand[cell % classes] += allBookings[cell] - (cancellations?.[cell] ?? 0);
  return onHand;
}
