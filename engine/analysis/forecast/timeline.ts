import type { Departure } from '../../files/history/history.js';

/** A departure reaches the slice edge of this index: the slice before it has just ended. */
export interface Passage {
  departure: Departure;
  edge: number;
}

/** Replays a history in the order in which it became known: day by day, across all departures on sale. */
export class Timeline {
  /** [edge]: the index of the departure that reaches it next. */
  private readonly next: Int32Array;

  constructor(
    private readonly departures: readonly Departure[],
    private readonly sliceEdges: readonly number[],
  ) {
    this.next = new Int32Array(sliceEdges.length);
  }

  /** Goes on to the next day on which a departure reaches an edge, unless that is after `last`. */
  advance(last: number): { day: number; passages: Passage[] } | null {
    const { departures, next } = this;
    const days = this.sliceEdges.map((before, edge) => (departures[next[edge]]?.day ?? Infinity) - before);
    const day = Math.min(...days);
    if (day > last || day === Infinity) return null;
    const passages = days.flatMap((each, edge) =>
      each === day ? [{ departure: departures[next[edge]++], edge }] : [],
    );
    return { day, passages };
  }
}
