/* The share of each slice for which each class was on sale, from the user's own records. */
import type { AvailabilityRecord } from '../../files/availability-records.js';
import type { MarketSales, Sale } from '../availability/sales.js';

/** From the start of the day `lead` days before departure, each class sells while fewer than its limit are on hand. */
export interface Limits {
  lead: number;
  byClass: Float64Array;
}

/** How many of a market's classes are open when this one is the lowest, or which has the limit of this name. */
export interface ClassPlaces {
  classes: number;
  openWith(record: AvailabilityRecord): number;
  indexOf(record: AvailabilityRecord): number | undefined;
}

/** A departure's records as limits, earliest first. A class without a limit of its own has that of the next dearer one. */
export function limitsOf(records: readonly AvailabilityRecord[], places: ClassPlaces): Limits[] {
  const own = new Float64Array(places.classes).fill(NaN);
  const byLead = new Map<number, Float64Array>();
  for (const record of records.toSorted((a, b) => b.lead - a.lead)) {
    if (record.limit === undefined) own.fill(0).fill(Infinity, 0, places.openWith(record));
    else {
      const index = places.indexOf(record);
      if (index !== undefined) own[index] = record.limit;
    }
    const byClass = byLead.get(record.lead) ?? new Float64Array(places.classes);
    for (const [index, limit] of own.entries())
      byClass[index] = Number.isNaN(limit) ? (byClass[index - 1] ?? Infinity) : limit;
    byLead.set(record.lead, byClass);
  }
  return Array.from(byLead, ([lead, byClass]) => ({ lead, byClass }));
}

/** Time is in days before the end of the day of departure, so the day `lead` runs from `lead + 1` down to `lead`. */
interface Change {
  time: number;
  seats?: number;
  limits?: Float64Array;
}

/** A day's n sales cut it into n + 1 equal parts. A cancellation frees its seat at the start of its day. */
function changesOnHand(sales: readonly Sale[]): Change[] {
  const changes: Change[] = [];
  for (let first = 0, end = 0; first < sales.length; first = end) {
    const { lead } = sales[first];
    while (sales[end]?.lead === lead) end++;
    for (let at = first; at < end; at++) {
      const { seats, cancelledLead } = sales[at];
      changes.push({ time: lead + (end - at) / (end - first + 1), seats });
      if (cancelledLead !== undefined)
        changes.push({ time: Math.min(cancelledLead + 1, lead), seats: -seats });
    }
  }
  return changes;
}

/** Larger parties are groups, which are not sold under the limits. They count as this many. */
const LARGEST_PARTY = 4;
export const SINGLE_SEATS = [0, 1];

/**
 * By the seats that are left in a class, the share of demand that fits in them. A class with one seat left is closed to a
 * party of two, and their buying a dearer class says nothing of what they would pay.
 */
export function partiesThatFit({ departures }: MarketSales): number[] {
  const fitting = Array.from({ length: LARGEST_PARTY + 1 }, () => 0);
  for (const { sales } of departures)
    for (const { seats } of sales) if (seats > 0) fitting[Math.min(seats, LARGEST_PARTY)] += seats;
  for (let left = 1; left <= LARGEST_PARTY; left++) fitting[left] += fitting[left - 1];
  const all = fitting[LARGEST_PARTY];
  return all > 0 ? fitting.map((seats) => seats / all) : SINGLE_SEATS;
}

/**
 * [slice][class]: the open shares of one departure. Before its first record every class is open. Of a departure with
 * `daysLeft`, the running slice counts as far as it has run, and the later ones have what is open now.
 */
export function openShares(
  limits: readonly Limits[],
  sales: readonly Sale[],
  sliceEdges: readonly number[],
  daysLeft: number,
  parties: readonly number[],
): Float64Array {
  const classes = limits[0].byClass.length;
  const open = new Float64Array((sliceEdges.length - 1) * classes);
  const changes: Change[] = [
    ...limits.map(({ lead, byClass }) => ({ time: lead + 1, limits: byClass })),
    ...(limits.some(({ byClass }) => byClass.some((limit) => limit > 0 && limit < Infinity))
      ? changesOnHand(sales)
      : []),
  ].sort((a, b) => b.time - a.time);
  let current: Float64Array = new Float64Array(classes).fill(Infinity);
  let [onHand, next] = [0, 0];
  for (let slice = 0; slice < sliceEdges.length - 1; slice++) {
    const opening = sliceEdges[slice];
    const closing = Math.max(sliceEdges[slice + 1], opening > daysLeft ? daysLeft : 0);
    for (let time = opening; time > closing;) {
      for (; changes[next]?.time >= time; next++) {
        onHand += changes[next].seats ?? 0;
        current = changes[next].limits ?? current;
      }
      const until = Math.max(closing, changes[next]?.time ?? 0);
      for (let index = 0; index < classes; index++) {
        const fits = parties[Math.max(0, current[index] - onHand)] ?? 1;
        open[slice * classes + index] += (fits * (time - until)) / (opening - closing);
      }
      time = until;
    }
  }
  return open;
}
