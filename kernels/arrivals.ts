import type { Customers } from './flights.js';

/** The customers of many trips as one stream, in the order in which they come. */
export class Arrivals {
  count = 0;
  /** For each of them, their trip and their place among its customers. */
  trips = new Int32Array(0);
  places = new Int32Array(0);
  /** The trips that have customers left, as a heap with the next to come on top. */
  private readonly heap: Int32Array;
  private readonly next: Int32Array;
  private readonly times: Float64Array;

  constructor(trips: number) {
    this.heap = new Int32Array(trips);
    this.next = new Int32Array(trips);
    this.times = new Float64Array(trips);
  }

  merge(customers: readonly Customers[]): this {
    const { heap, next, times } = this;
    let size = 0;
    this.count = 0;
    for (const [trip, { count, times: own }] of customers.entries()) {
      this.count += count;
      next[trip] = 0;
      times[trip] = own[0];
      if (count > 0) heap[size++] = trip;
    }
    if (this.trips.length < this.count) {
      this.trips = new Int32Array(2 * this.count);
      this.places = new Int32Array(2 * this.count);
    }
    for (let at = size >> 1; at >= 0; at--) this.sink(at, size);
    for (let at = 0; size > 0; at++) {
      const trip = (this.trips[at] = heap[0]);
      this.places[at] = next[trip]++;
      if (next[trip] < customers[trip].count) times[trip] = customers[trip].times[next[trip]];
      else heap[0] = heap[--size];
      this.sink(0, size);
    }
    return this;
  }

  private sink(at: number, size: number): void {
    const { heap, times } = this;
    const trip = heap[at];
    for (let child = 2 * at + 1; child < size; at = child, child = 2 * at + 1) {
      if (child + 1 < size && times[heap[child + 1]] > times[heap[child]]) child++;
      if (times[heap[child]] <= times[trip]) break;
      heap[at] = heap[child];
    }
    heap[at] = trip;
  }
}
