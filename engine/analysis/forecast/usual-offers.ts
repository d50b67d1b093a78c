import type { Observation } from '../../../kernels/observation.js';
import type { MarketLayout } from '../../files/history/history.js';
import { createObservation, deriveLowest } from '../../model/observation.js';
import type { Passage } from './timeline.js';

/** What has lately been on sale in each slice, and at which fares. A forecast takes it that this goes on. */
export class UsualOffers {
  /** Without any bookings. */
  readonly observation: Observation & { fares: Float64Array };
  /** [slice]: the departures seen. */
  private readonly seen: Int32Array;
  private readonly classes: number;

  /**
   * Everything is open until a departure shows otherwise.
   *
   * @param weight Of the latest departure.
   */
  constructor(
    { classes, sliceEdges }: MarketLayout,
    private readonly weight: number,
  ) {
    this.classes = classes.length;
    this.seen = new Int32Array(sliceEdges.length - 1);
    const cells = this.seen.length * this.classes;
    this.observation = { ...createObservation(cells), fares: new Float64Array(cells).fill(NaN) };
    this.observation.open.fill(1);
    deriveLowest(this.observation, this.classes);
  }

  add({ departure, edge }: Passage): void {
    const { classes, seen } = this;
    const { open, lowest, fares } = this.observation;
    const end = edge * classes;
    // With nothing open so far the departure is not sold out: it was not yet on sale, or the export begins later.
    const counts = departure.open.subarray(0, end).some(Boolean);
    if (!counts && seen[edge - 1] > 0) return;
    const weight = counts ? Math.max(this.weight, 1 / ++seen[edge - 1]) : 1;
    for (let cell = end - classes; cell < end; cell++) {
      open[cell] += weight * (departure.open[cell] - open[cell]);
      lowest[cell] += weight * (departure.lowest[cell] - lowest[cell]);
      fares[cell] = departure.fares?.[cell] || fares[cell];
    }
  }
}
