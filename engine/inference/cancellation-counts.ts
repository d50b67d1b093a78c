/*
 * Learns cancellation and no-show rates. A slice opens with n bookings on hand and takes b more, evenly over its length.
 * At a constant hazard μ for the slice, it then expects μ·E cancellations, where the exposure is
 *
 *   E = n·k + b·(1 − k)/μ,   and   k = (1 − e^−μ)/μ   is the share of the b that are left at its end.
 *
 * A hazard is (cancellations + w·prior) / (E + w): the mean under a Gamma prior that is worth a few cancellations.
 */
import { exp } from '../../kernels/portable-math.js';
import { toRows } from '../model/block.js';
import { hazardOf, keptShare } from '../model/cancellation.js';
import type { Cancellation, Market } from '../model/market-fields.js';
import { sum } from '../support/sum.js';

/** One departure, recorded or simulated. The fields are those of a history's. */
export interface Cancelled {
  readonly bookings: Float64Array;
  readonly allBookings?: Float64Array;
  readonly cancellations?: Float64Array;
  readonly noShows?: Float64Array;
  readonly endedSlices?: number;
}

export type CancellationRates = Pick<Cancellation, 'rate' | 'noShow'>;

/** The cancellations that a prior is worth: one from a cell's neighbours, and one that a market states. */
const PRIOR_WORTH = { neighbours: 5, stated: 20 };
/** A prior of no cancellations at all must still give way to some. */
const LEAST_PRIOR = 0.002;
/** A market's chances stay below 1. */
const MOST_CHANCE = 0.99;
/** Rates that are followed over time rest on about the last 50 departures. */
export const CANCELLATION_MEMORY = 0.98;

function shrunk(events: number, exposure: number, prior: number, worth: number): number {
  // A low prior is a heavy one, so it counts for less where the events are beyond doubt more.
  const evident = (events - 2 * Math.sqrt(events)) / (exposure + 1);
  const weight = worth / Math.max(LEAST_PRIOR, prior, evident);
  return (events + weight * prior) / (exposure + weight);
}

/** What has been seen of cancellations. Each array is [slice][class], with one more row for the no-shows. */
export class CancellationCounts {
  readonly sums: Record<'held' | 'booked' | 'lost', Float64Array>;
  private readonly classes: number;
  private readonly slices: number;

  /** @param memory The share of its counts that a slice keeps when it sees another departure. */
  constructor(
    private readonly layout: Pick<Market, 'classes' | 'sliceEdges'>,
    private readonly memory = 1,
  ) {
    this.classes = layout.classes.length;
    this.slices = layout.sliceEdges.length - 1;
    const zeros = (): Float64Array => new Float64Array((this.slices + 1) * this.classes);
    this.sums = { held: zeros(), booked: zeros(), lost: zeros() };
  }

  get isEmpty(): boolean {
    return !this.sums.booked.some((count) => count > 0);
  }

  /** Counts the ended slices of a departure, or those from `first` up to `end`. The last brings the no-shows. */
  add(departure: Cancelled, first = 0, end = departure.endedSlices ?? this.slices): void {
    const { bookings, allBookings = bookings, cancellations, noShows } = departure;
    if (!cancellations) return;
    const { classes, slices } = this;
    for (let fareClass = 0; fareClass < classes; fareClass++) {
      let held = 0;
      for (let cell = fareClass; cell < end * classes; cell += classes) {
        if (cell >= first * classes) this.count(cell, held, allBookings[cell], cancellations[cell]);
        held = Math.max(0, held + allBookings[cell] - cancellations[cell]);
      }
      if (end === slices) this.count(slices * classes + fareClass, held, 0, noShows![fareClass]);
    }
  }

  /** Each cell is drawn towards what is `stated`, moved with the rest of its slice; without that, towards its neighbours. */
  rates(stated?: CancellationRates): CancellationRates {
    const { classes, slices } = this;
    const { lost } = this.sums;
    const exposures = lost.map((_, cell) => this.exposure(cell));
    const priors = stated ? this.moved(stated, exposures) : this.fromNeighbours(exposures);
    const worth = stated ? PRIOR_WORTH.stated : PRIOR_WORTH.neighbours;
    const chances = priors.map((prior, cell) => {
      const rate = shrunk(lost[cell], exposures[cell], prior, worth);
      return Math.min(MOST_CHANCE, cell < slices * classes ? 1 - exp(-rate) : rate);
    });
    const rows = toRows(chances, slices + 1, classes);
    return { rate: rows.slice(0, -1), noShow: rows[slices] };
  }

  private count(cell: number, held: number, booked: number, lost: number): void {
    const { sums, memory } = this;
    sums.held[cell] = memory * sums.held[cell] + held;
    sums.booked[cell] = memory * sums.booked[cell] + booked;
    sums.lost[cell] = memory * sums.lost[cell] + lost;
  }

  /** At the hazard that explains the cell's own cancellations, which rises towards it from 0. */
  private exposure(cell: number): number {
    const { held, booked, lost } = this.sums;
    if (cell >= this.slices * this.classes) return held[cell];
    let exposure = held[cell] + booked[cell] / 2;
    for (let round = 0; round < 30 && exposure > 0 && lost[cell] > 1e-5 * exposure; round++) {
      const [before, hazard] = [exposure, lost[cell] / exposure];
      const kept = keptShare(hazard);
      exposure = held[cell] * kept + (booked[cell] * (1 - kept)) / hazard;
      if (before - exposure < 1e-4 * exposure) break;
    }
    return exposure;
  }

  private rowSums(values: Float64Array): number[] {
    return toRows(values, this.slices + 1, this.classes).map((row) => sum(row));
  }

  private moved({ rate, noShow }: CancellationRates, exposures: Float64Array): Float64Array {
    const hazards = Float64Array.from([...rate.flat().map(hazardOf), ...noShow]);
    const expected = this.rowSums(hazards.map((hazard, cell) => hazard * exposures[cell]));
    const factors = this.rowSums(this.sums.lost).map((lost, row) =>
      shrunk(lost, expected[row], 1, PRIOR_WORTH.stated),
    );
    return hazards.map((hazard, cell) => hazard * factors[Math.floor(cell / this.classes)]);
  }

  /** A slice's hazard, drawn towards the hazard per day around it, times a factor for each class. */
  private fromNeighbours(exposures: Float64Array): Float64Array {
    const { classes, slices } = this;
    const edges = this.layout.sliceEdges;
    const worth = PRIOR_WORTH.neighbours;
    const [lost, exposed] = [this.rowSums(this.sums.lost), this.rowSums(exposures)];
    const exposedDays = edges.slice(1).map((closing, slice) => exposed[slice] * (edges[slice] - closing));
    const overall = sum(lost.slice(0, slices)) / (sum(exposedDays) || 1);
    const ofRows = lost.map((count, row) => {
      if (row === slices) return count / (exposed[row] || 1);
      const around = (values: number[]): number =>
        sum(values.slice(Math.max(0, row - 1), Math.min(slices, row + 2)));
      const perDay = overall * shrunk(around(lost), overall * around(exposedDays), 1, worth);
      return shrunk(count, exposed[row], perDay * (edges[row] - edges[row + 1]), worth);
    });
    const ofClasses = this.layout.classes.map((_, fareClass) => {
      const cells = exposedDays.map((_days, slice) => slice * classes + fareClass);
      const expected = sum(cells.map((cell, slice) => ofRows[slice] * exposures[cell]));
      return shrunk(sum(cells.map((cell) => this.sums.lost[cell])), expected, 1, worth);
    });
    return exposures.map(
      (_, cell) =>
        ofRows[Math.floor(cell / classes)] * (cell < slices * classes ? ofClasses[cell % classes] : 1),
    );
  }
}
