/*
 * No departure of a new route has reached its last slices. Their demand is borrowed from the booking curves of the
 * history's other routes, scaled to what the new one has sold so far.
 */
import type { Departure, MarketLayout } from '../../files/history/history.js';
import { sum } from '../../support/sum.js';
import { counted, nameKey } from '../../support/text.js';
import { isOnSale } from '../estimate/on-sale.js';
import type { MeasuredFit } from './demand.js';

/** A curve is the mean of so many of the latest departures. */
const LATEST = 90;
/** A guess without other routes is uncertain by this many times itself. A borrowed figure has the usual prior alone. */
const GUESS_SD = 2;

export interface BookingCurve extends MarketLayout {
  /** [slice][class]: the share of all bookings. */
  shares: number[];
}

/** Undefined for a route that has not flown, or has sold nothing. */
export function bookingCurve(
  departures: readonly Departure[],
  { classes, sliceEdges }: MarketLayout,
): BookingCurve | undefined {
  const flown = departures.filter((departure) => !isOnSale(departure)).slice(-LATEST);
  const totals = Array.from(flown[0]?.bookings ?? [], (_, cell) =>
    sum(flown.map(({ bookings }) => bookings[cell])),
  );
  const all = sum(totals);
  return all > 0 ? { classes, sliceEdges, shares: totals.map((total) => total / all) } : undefined;
}

/** The curves' bookings from `opening` to `closing` days before departure, of one class or of all. */
function sharesBetween(
  curves: readonly BookingCurve[],
  opening: number,
  closing: number,
  name?: string,
): number {
  let total = 0;
  for (const { classes, sliceEdges, shares } of curves) {
    for (const [cell, share] of shares.entries()) {
      if (name !== undefined && nameKey(classes[cell % classes.length].name) !== nameKey(name)) continue;
      const slice = Math.floor(cell / classes.length);
      const [far, near] = [sliceEdges[slice], sliceEdges[slice + 1]];
      total += (share * Math.max(0, Math.min(far, opening) - Math.max(near, closing))) / (far - near);
    }
  }
  return total;
}

/**
 * Gives demand to the slices of `fit` that no departure has reached, and returns the caveat. Without other routes, the
 * last slice that was seen goes on at its pace.
 */
export function fillUnseenSlices(
  { state, errors, vagueSd, exposure }: MeasuredFit,
  departures: readonly Departure[],
  { classes, sliceEdges }: MarketLayout,
  others: readonly BookingCurve[],
): string | undefined {
  const width = classes.length;
  const slices = sliceEdges.length - 1;
  const seen = departures[0].endedSlices ?? slices;
  if (seen === slices) return undefined;
  const { bookings, open } = exposure.total;
  const ofSlice = (values: Float64Array, slice: number): Float64Array =>
    values.subarray(slice * width, (slice + 1) * width);
  const sold = Array.from(
    { length: seen },
    (_, slice) => sum(ofSlice(bookings, slice)) / (Math.max(...ofSlice(open, slice)) || 1),
  );
  const ownMix = classes.map(
    (_, at) => 1 / width + sum(bookings.filter((_count, cell) => cell % width === at)),
  );
  const theirs = sharesBetween(others, sliceEdges[0], sliceEdges[seen]);
  const pace = sold[seen - 1] / (sliceEdges[seen - 1] - sliceEdges[seen]);

  for (let slice = seen; slice < slices; slice++) {
    const [opening, closing] = [sliceEdges[slice], sliceEdges[slice + 1]];
    const share = sharesBetween(others, opening, closing);
    const total = theirs > 0 ? (sum(sold) * share) / theirs : pace * (opening - closing);
    const theirMix = classes.map(({ name }) => sharesBetween(others, opening, closing, name));
    const mix = sum(theirMix) > share / 2 ? theirMix : ownMix;
    for (let at = 0, cell = slice * width; at < width; at++, cell++) {
      state[cell] = (total * mix[at]) / sum(mix);
      errors[cell] = vagueSd[cell] = theirs > 0 ? 0 : GUESS_SD * state[cell];
    }
  }
  const unseen = `No departure has flown, so the last ${counted(sliceEdges[seen], 'day')} of sales have not been seen.`;
  return theirs > 0
    ? `${unseen} Their demand follows the booking curve of the ${others.length > 1 ? `${others.length} other markets` : 'other market'}, scaled to this one's sales so far.`
    : `Warning: ${unseen.replace('No', 'no')} The history cannot tell their demand: the market guesses that sales go on at their latest pace. Fit it in one history with a market that has flown, to borrow that one's booking curve.`;
}
