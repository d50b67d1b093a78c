import type { Observation } from '../../../kernels/observation.js';
import { createObservation } from '../../model/observation.js';
import { savedAs } from '../estimator.js';

/** The last few departures. Slots not yet filled have nothing on sale, so they add nothing to a likelihood. */
export class RollingWindow {
  /** In no particular order. */
  readonly departures: readonly Observation[];
  private readonly all: Omit<Observation, 'beforeBooking'>;
  private readonly added = new Float64Array(1);

  constructor(length: number, cells: number) {
    const { bookings, open, lowest } = (this.all = createObservation(length * cells));
    this.departures = Array.from({ length }, (_, slot) => {
      const part = (array: Float64Array): Float64Array => array.subarray(slot * cells, (slot + 1) * cells);
      return { bookings: part(bookings), open: part(open), lowest: part(lowest) };
    });
  }

  add({ bookings, open, lowest }: Observation): void {
    const slot = this.departures[this.added[0]++ % this.departures.length];
    slot.bookings.set(bookings);
    slot.open.set(open);
    slot.lowest.set(lowest);
  }

  /** `save` and `restore` for an estimator that remembers this window and its estimate. */
  savedWith(estimate: Float64Array): ReturnType<typeof savedAs> {
    return savedAs({ estimate, added: this.added, ...this.all });
  }
}
