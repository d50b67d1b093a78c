import type { Checkpoint } from '../../../kernels/checkpoint.js';
import type { Airline, Competition } from '../../model/competition/competition.js';
import { protectionLevels } from '../protection-levels.js';
import { CensoredNormal } from './censored-normal.js';
import type { LegDeparture, LegSystem } from './leg-system.js';

/** [leg][class]: the mean of the fares that are filed, each by the leg's share of the distance. */
function filedFares({ legs, paths }: Airline, classes: number): Float64Array {
  const totals = new Float64Array(legs.length * classes);
  const counts = totals.slice();
  for (const path of paths) {
    for (const leg of path.legs) {
      for (const { fareClass, fare } of path.fares) {
        totals[leg * classes + fareClass] += (fare * legs[leg].distance) / path.distance;
        counts[leg * classes + fareClass]++;
      }
    }
  }
  return totals.map((total, at) => total && total / counts[at]);
}

/**
 * EMSR-b on each leg. A class's forecast at the opening of a slice is the mean and the variance of the bookings that
 * were still to come at the last `window` departures, and its fare is the mean that those departures earned with it.
 */
export class LegEmsr implements LegSystem {
  private readonly slices: number;
  private readonly classes: number;
  /** [leg][slice][class][departure], as rings. */
  private readonly bookings: Int32Array;
  private readonly closed: Int32Array;
  /** [leg][class][departure] */
  private readonly revenue: Float64Array;
  private readonly filed: Float64Array;
  private readonly unconstraining?: CensoredNormal;
  private seen = 0;
  /** Of one leg: [slice][class], and then [departure]. */
  private readonly means: Float64Array;
  private readonly variances: Float64Array;
  private readonly counts: Float64Array;
  private readonly toCome: Float64Array;

  constructor(
    { classes, sliceEdges }: Competition,
    private readonly airline: Airline,
    private readonly window: number,
    unconstrains: boolean,
  ) {
    this.slices = sliceEdges.length - 1;
    this.classes = classes.length;
    this.filed = filedFares(airline, this.classes);
    this.bookings = new Int32Array(this.filed.length * this.slices * window);
    this.closed = new Int32Array(this.bookings.length);
    this.revenue = new Float64Array(this.filed.length * window);
    this.means = new Float64Array(this.slices * this.classes);
    this.variances = this.means.slice();
    this.counts = new Float64Array(window);
    this.toCome = new Float64Array(window);
    if (unconstrains) this.unconstraining = new CensoredNormal(window);
  }

  learn({ bookings, closed, revenue }: LegDeparture): void {
    const { window } = this;
    const place = this.seen++ % window;
    for (let cell = 0; cell < bookings.length; cell++) {
      this.bookings[cell * window + place] = bookings[cell];
      this.closed[cell * window + place] = closed[cell];
    }
    for (let at = 0; at < revenue.length; at++) this.revenue[at * window + place] = revenue[at];
  }

  protect(levels: Float64Array): void {
    const { slices, classes } = this;
    const list = (): Float64Array => new Float64Array(classes);
    const [marginalFares, marginalDemand, variances, ofSlice] = [list(), list(), list(), list()];
    const plan = { marginalFares, marginalDemand, bidPrices: null };
    for (let leg = 0, cell = 0; leg < this.airline.legs.length; leg++) {
      // A class that no path sells on this leg gets no demand, and must not close the cheaper ones.
      for (let fareClass = classes - 1; fareClass >= 0; fareClass--)
        marginalFares[fareClass] = this.forecast(leg, fareClass) || (marginalFares[fareClass + 1] ?? 0);
      for (let slice = 0; slice < slices; slice++) {
        for (let fareClass = 0; fareClass < classes; fareClass++) {
          marginalDemand[fareClass] = this.means[slice * classes + fareClass];
          variances[fareClass] = this.variances[slice * classes + fareClass];
        }
        protectionLevels(plan, variances, classes, ofSlice);
        for (let fareClass = 0; fareClass < classes; fareClass++) levels[cell++] = ofSlice[fareClass];
      }
    }
  }

  checkpoint(checkpoint: Checkpoint): void {
    this.seen = checkpoint.value(this.seen);
    checkpoint.arrays(this.bookings, this.closed, this.revenue);
  }

  /** Writes the class's means and variances, and returns its fare. */
  private forecast(leg: number, fareClass: number): number {
    const { slices, classes, window, bookings, counts, toCome } = this;
    const size = Math.min(this.seen, window);
    let sold = 0;
    toCome.fill(0);
    for (let slice = slices - 1; slice >= 0; slice--) {
      const first = ((leg * slices + slice) * classes + fareClass) * window;
      const soldLater = sold;
      for (let at = 0; at < size; at++) sold += counts[at] = bookings[first + at];
      if (sold > soldLater) this.unconstraining?.lift(counts, size, this.closed, first);
      let total = 0;
      let squares = 0;
      for (let at = 0; at < size; at++) {
        const count = (toCome[at] += counts[at]);
        total += count;
        squares += count * count;
      }
      const mean = total / Math.max(1, size);
      this.means[slice * classes + fareClass] = mean;
      this.variances[slice * classes + fareClass] =
        Math.max(0, squares - total * mean) / Math.max(1, size - 1);
    }
    let earned = 0;
    for (let at = 0; at < size; at++) earned += this.revenue[(leg * classes + fareClass) * window + at];
    return sold > 0 ? earned / sold : this.filed[leg * classes + fareClass];
  }
}
