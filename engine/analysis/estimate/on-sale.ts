/*
 * Departures on sale come after all that have flown, and show only their ended slices. The estimator goes on through
 * them as through any others, and each parameter is read where its slice was last seen: the early slices then stand
 * for departures months ahead, and the last for the one that has just flown.
 */
import type { Departure, MarketLayout } from '../../files/history/history.js';
import type { SavedOnSale } from '../../files/state.js';
import type { Learner } from './learner.js';

/** The days before departure of the three elasticities. */
export const ANCHOR_DAYS = [360, 60, 0];

export interface Moments {
  estimate: Float64Array;
  sd: Float64Array | null;
}

export const isOnSale = ({ endedSlices }: Departure): boolean => endedSlices !== undefined;

/** Copies into `into` the parameters that the first `ended` slices bear on. */
export function readEnded(learner: Learner, ended: number, into: Moments): void {
  const { model, market } = learner.demand;
  const sd = learner.sd();
  for (const [index, slice] of model.sliceOf.entries()) {
    const seen = slice < 0 ? ANCHOR_DAYS[index - model.levelSize] >= market.sliceEdges[ended] : slice < ended;
    if (!seen) continue;
    into.estimate[index] = learner.estimator.estimate[index];
    if (sd) into.sd![index] = sd[index];
  }
}

const CELL_FIELDS = ['bookings', 'open', 'lowest', 'allBookings', 'cancellations', 'fares'] as const;

export function saveOnSale(departure: Departure, { classes }: MarketLayout): SavedOnSale {
  const { label, day, endedSlices = 0 } = departure;
  const cells = CELL_FIELDS.flatMap((field) => {
    const values = departure[field];
    return values ? [[field, [...values.subarray(0, endedSlices * classes.length)]]] : [];
  });
  return { label, day, endedSlices, ...Object.fromEntries(cells) };
}

/** The saved departure, in which each slice that `later` shows is replaced by that one. */
function restored(saved: SavedOnSale, later: Departure | undefined, layout: MarketLayout): Departure {
  const classes = layout.classes.length;
  const cells = (layout.sliceEdges.length - 1) * classes;
  const shows = (first: number): boolean =>
    [later?.open, later?.allBookings].some((values) =>
      values?.subarray(first, first + classes).some(Boolean),
    );
  const fields = CELL_FIELDS.flatMap((field) => {
    const ofEither = <Values>(from?: Partial<Record<typeof field | 'bookings', Values>>) =>
      from?.[field] ?? (field === 'allBookings' ? from?.bookings : undefined);
    if (!saved[field] && !later?.[field]) return [];
    const values = ofEither(later)?.slice() ?? new Float64Array(cells).fill(field === 'fares' ? NaN : 0);
    for (const [cell, value] of (ofEither<(number | null)[]>(saved) ?? []).entries())
      if (!shows(cell - (cell % classes))) values[cell] = value ?? NaN;
    return [[field, values]];
  });
  const { label, day, endedSlices } = saved;
  const noShows = saved.cancellations && new Float64Array(classes);
  return { noShows, ...(later ?? { label, day, endedSlices }), ...Object.fromEntries(fields) };
}

/** Today's departures, with the ended slices that only the saved state still holds. */
export function withSavedOnSale(
  departures: readonly Departure[],
  saved: readonly SavedOnSale[],
  layout: MarketLayout,
): Departure[] {
  const byDay = new Map(departures.map((departure) => [departure.day, departure]));
  for (const each of saved) byDay.set(each.day, restored(each, byDay.get(each.day), layout));
  return [...byDay.values()].sort((a, b) => a.day - b.day);
}
