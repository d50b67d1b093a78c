import type { FlightsSpec, OverbookingSpec } from './flights.js';
import { exp, log } from './portable-math.js';

/** The fates of a booking that is not cancelled. Both lie after departure, as times before it go. */
export const NO_SHOW = -1;
export const SHOWS = -2;

/** What becomes of a booking made at `time`, in `slice`: the time of its cancellation, or `NO_SHOW` or `SHOWS`. */
export function fateOf(
  { sliceEdges, overbooking }: Pick<FlightsSpec, 'sliceEdges' | 'overbooking'>,
  fareClass: number,
  slice: number,
  time: number,
  patience: number,
): number {
  if (!overbooking) return SHOWS;
  const { hazards, noShowHazards } = overbooking;
  for (; slice < sliceEdges.length - 1; time = sliceEdges[++slice]) {
    const perDay =
      hazards[slice * noShowHazards.length + fareClass] / (sliceEdges[slice] - sliceEdges[slice + 1]);
    const met = perDay * (time - sliceEdges[slice + 1]);
    if (patience < met) return time - patience / perDay;
    patience -= met;
  }
  return patience < noShowHazards[fareClass] ? NO_SHOW : SHOWS;
}

/**
 * Writes the bid prices at departure, [places left − 1]. One more booking costs a denied boarding when it turns up, and
 * the x others fill the seats: cost · p · P(Binomial(x, p) ≥ capacity).
 */
export function finalBidPrices(
  capacity: number,
  { limit, deniedBoardingCost }: Pick<OverbookingSpec, 'limit' | 'deniedBoardingCost'>,
  noShow: number,
  out: Float64Array,
): void {
  const show = 1 - noShow;
  out.fill(0, 0, limit);
  // The chance that exactly this booking takes the last seat, as a logarithm since it starts below any double.
  let lastSeat = capacity * log(show);
  let full = 0;
  for (let onHand = capacity; onHand < limit; onHand++) {
    full += exp(lastSeat);
    out[limit - 1 - onHand] = deniedBoardingCost * show * Math.min(1, full);
    lastSeat += log((noShow * onHand) / (onHand - capacity + 1));
  }
}
