import type { Departure } from '../../files/history/history.js';

/** A number that changes with anything that is learnt from a departure (FNV-1a over its words). */
function fingerprint({ bookings, open, cancellations, noShows }: Departure): number {
  let hash = 0x811c9dc5;
  for (const values of [bookings, open, cancellations, noShows]) {
    if (!values) continue;
    for (const word of new Uint32Array(values.buffer, values.byteOffset, 2 * values.length)) {
      hash = Math.imul(hash ^ word, 0x01000193);
      // Small whole doubles differ only in their high bits, which a product never moves down, so they are shifted down.
      hash ^= hash >>> 15;
    }
  }
  return hash;
}

/** The departures that a saved state has learnt from, so that a later history can be held against them. */
export class SeenDepartures {
  private readonly byDay = new Map<number, number>();

  /** @param saved Pairs of a day and a fingerprint. A state of an early release has none. */
  constructor(saved: ArrayLike<number> = []) {
    for (let at = 0; at + 1 < saved.length; at += 2) this.byDay.set(saved[at], saved[at + 1]);
  }

  get days(): number[] {
    return [...this.byDay.keys()];
  }

  add(departure: Departure): void {
    this.byDay.set(departure.day, fingerprint(departure));
  }

  save(): number[] {
    return [...this.byDay].flat();
  }

  /** Those of `departures` that differ from what was seen, or were missing then. `departuresSeen` counts the unrecorded too. */
  changed(departures: readonly Departure[], departuresSeen: number): Departure[] {
    const firstKnown = this.byDay.size === departuresSeen ? -Infinity : (this.days[0] ?? Infinity);
    return departures.filter(
      (departure) => departure.day >= firstKnown && this.byDay.get(departure.day) !== fingerprint(departure),
    );
  }

  /** Whether `departures` has every one that was seen, and so could take the state's place. */
  allIn(departures: readonly Departure[], departuresSeen: number): boolean {
    return departures.filter(({ day }) => this.byDay.has(day)).length === departuresSeen;
  }
}
