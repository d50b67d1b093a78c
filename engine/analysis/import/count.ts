import { dayLabel } from '../../files/dates.js';
import type { WrittenDeparture, WrittenMarket } from '../../files/history/write.js';
import { LIMITS } from '../../support/limits.js';
import type { Bookings } from './bookings.js';
import type { Classes } from './classes.js';
import type { Fates } from './fates.js';
import type { PerRow } from './rows.js';

/** How an export's days are cut into slices, and which of those it shows. */
export class Slices {
  /** By whole days before departure. */
  private readonly byLead: Int16Array;

  constructor(
    readonly edges: readonly number[],
    private readonly ends: Pick<Bookings, 'from' | 'snapshots'>,
  ) {
    this.byLead = new Int16Array(edges[0]).map((_, lead) => edges.findIndex((edge) => lead >= edge) - 1);
  }

  get length(): number {
    return this.edges.length - 1;
  }

  of(lead: number): number {
    return this.byLead[Math.floor(lead)];
  }

  /** Whether the export holds the slice from its first day on. Running totals must reach from its start into it. */
  observed(day: number, slice: number): boolean {
    const { from = -Infinity, snapshots } = this.ends;
    const opening = this.edges[slice];
    if (day - opening + 1 < from) return false;
    return (
      !snapshots ||
      (opening > snapshots.shortest && day - Math.min(opening, snapshots.longest) >= snapshots.first)
    );
  }
}

/** Calls `take` for each departure in which a row takes seats: one, or one for each night, as far as the options want them. */
export function forEachNight(
  { day, lead, nights, until = Infinity }: Bookings,
  entries: Int32Array,
  horizon: number,
  take: (entry: number, day: number, lead: number) => void,
): void {
  for (const entry of entries) {
    const first = day(entry);
    const ahead = lead(entry);
    const wanted = Math.min(nights(entry), until - first + 1, horizon - ahead);
    for (let night = 0; night < wanted; night++) take(entry, first + night, ahead + night);
  }
}

/** A running total that falls takes seats from its own class, and then from any that has some on hand. */
function takeBack(
  { bookings, cancellations }: WrittenDeparture,
  cell: number,
  classes: number,
  seats: number,
): void {
  const first = cell - (cell % classes);
  for (let step = 0; step < classes; step++) {
    const target = first + ((cell + step) % classes);
    let onHand = 0;
    for (let earlier = target; earlier >= 0; earlier -= classes)
      onHand += bookings[earlier] - cancellations![earlier];
    const taken = Math.min(seats, onHand);
    cancellations![target] += taken;
    seats -= taken;
  }
}

/** A total that wavers would count each dip as a cancellation and as a new booking, so only a slice's net change counts. */
function netWithinSlices({ bookings, cancellations }: WrittenDeparture): void {
  cancellations?.forEach((cancelled, cell) => {
    const both = Math.min(cancelled, bookings[cell]);
    bookings[cell] -= both;
    cancellations[cell] -= both;
  });
}

export interface Counting {
  bookings: Bookings;
  fates: Fates;
  slices: Slices;
  /** Whether the history gets cancellations and no-shows. */
  cancellable: boolean;
}

/** Sorts by counting, and keeps the order of the file within a day. */
function earliestFirst(entries: Int32Array, lead: PerRow): Int32Array {
  const placeOf: PerRow = (entry) => LIMITS.days - Math.floor(lead(entry));
  const next = new Int32Array(LIMITS.days + 2);
  for (const entry of entries) next[placeOf(entry) + 1]++;
  for (let place = 1; place < next.length; place++) next[place] += next[place - 1];
  const sorted = new Int32Array(entries.length);
  for (const entry of entries) sorted[next[placeOf(entry)]++] = entry;
  return sorted;
}

/** A market of the history, with the rows and days that it was counted from. */
export interface CountedMarket extends WrittenMarket, Classes {
  departures: WrittenDeparture[];
  days: readonly number[];
  entries: Int32Array;
}

/** Counts the rows of one market by departure, slice and class. `days` are its departures. */
export function countDepartures(
  { bookings, fates, slices, cancellable }: Counting,
  entries: Int32Array,
  days: readonly number[],
  { classes: { length: classes }, classOf }: Classes,
): WrittenDeparture[] {
  const { seats, lead, asOf = Infinity } = bookings;
  const cells = slices.length * classes;
  const departures = new Map(
    days.map((day): [number, WrittenDeparture] => {
      const unobserved = new Uint8Array(slices.length).map((_, slice) =>
        Number(!slices.observed(day, slice)),
      );
      const departure = {
        label: dayLabel(day, bookings.days.departure.dated),
        bookings: new Float64Array(cells),
        ...(cancellable && { cancellations: new Float64Array(cells), noShows: new Float64Array(classes) }),
        ...(unobserved.includes(1) && { unobserved }),
      };
      return [day, departure];
    }),
  );
  // What falls must have risen before.
  const inOrder = bookings.snapshots ? earliestFirst(entries, lead) : entries;
  forEachNight(bookings, inOrder, slices.edges[0], (entry, day, ahead) => {
    // A stay may span a night that is not in the schedule.
    const departure = departures.get(day);
    const slice = slices.of(ahead);
    if (!departure || departure.unobserved?.[slice]) return;
    const index = classOf(entry);
    const count = seats(entry);
    if (count < 0) return takeBack(departure, slice * classes + index, classes, -count);
    departure.bookings[slice * classes + index] += count;
    if (!fates.cancelledOn) return;
    let cancelledOn = fates.cancelledOn[entry];
    if (fates.status(entry) === 'no-show') {
      if (day <= asOf) departure.noShows![index] += count;
      // A guest who stayed away has given up the nights that are still to come.
      else if (bookings.day(entry) <= asOf) cancelledOn = bookings.day(entry);
    }
    if (!Number.isNaN(cancelledOn))
      departure.cancellations![slices.of(day - cancelledOn) * classes + index] += count;
  });
  if (bookings.snapshots?.wavering) for (const departure of departures.values()) netWithinSlices(departure);
  return [...departures.values()];
}
