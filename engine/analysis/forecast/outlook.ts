import { exp } from '../../../kernels/portable-math.js';
import type { CancellationRates } from '../../inference/cancellation-counts.js';
import { toVector } from '../../model/block.js';
import { hazardOf, keptShare } from '../../model/cancellation.js';
import { dispersionAt, weekdayOf } from '../../model/departure-effects.js';
import type { Market } from '../../model/market-fields.js';
import { sum } from '../../support/sum.js';
import type { Position } from './position.js';

/** Demand is known about as well as the mean of this many departures would give it. */
const KNOWN_DEPARTURES = 12;

/** What the model alone expects of a departure. Each counts only those who turn up. */
export interface Prospect {
  /** Of the bookings on hand. */
  staying: number;
  /** Of those still to be made. */
  coming: number;
  variance: number;
}

/** One step of drift as a share of a slice's demand, typically. */
export function driftShare({ demand, driftSd }: Market): number {
  const [levels, steps] = [demand, driftSd].map((block) => toVector(block).subarray(0, -3));
  const own = Math.sqrt(demand.volume.length * sum(steps.map((sd) => sd * sd)));
  return Math.min(1, own / (sum(levels) || 1));
}

/** What is believed on one day, laid out to look ahead from any point of any departure. */
export class Outlook {
  private readonly hazards: Float64Array;
  /** [edge][class]: the chance that a booking on hand there turns up. */
  private readonly staying: Float64Array;
  /** [slice][class]: the same for a booking that is made during the slice. */
  private readonly keeping: Float64Array;
  private readonly byWeekday: Float64Array[] = [];

  /**
   * @param bookingsOf The bookings to expect in each cell of a departure on that day.
   * @param dailyDrift The standard deviation of a day's drift, as a share of demand.
   */
  constructor(
    private readonly market: Market,
    rates: CancellationRates | undefined,
    private readonly bookingsOf: (day: number) => Float64Array,
    private readonly dailyDrift: number,
  ) {
    const classes = market.classes.length;
    const cells = (market.sliceEdges.length - 1) * classes;
    this.hazards = new Float64Array(cells);
    this.keeping = new Float64Array(cells).fill(1);
    this.staying = new Float64Array(cells + classes).fill(1);
    if (!rates) return;
    rates.noShow.forEach((chance, fareClass) => (this.staying[cells + fareClass] = 1 - chance));
    for (let cell = cells - 1; cell >= 0; cell--) {
      const chance = rates.rate[Math.floor(cell / classes)][cell % classes];
      this.hazards[cell] = hazardOf(chance);
      this.keeping[cell] = keptShare(this.hazards[cell]) * this.staying[cell + classes];
      this.staying[cell] = (1 - chance) * this.staying[cell + classes];
    }
  }

  expected(day: number): Float64Array {
    return (this.byWeekday[weekdayOf(day)] ??= this.bookingsOf(day));
  }

  /** @param onHand By class. */
  prospect(
    day: number,
    onHand: Float64Array,
    { daysLeft, slice: now, timeLeft, demandLeft }: Position,
  ): Prospect {
    const { market, hazards } = this;
    const { sliceEdges } = market;
    const classes = onHand.length;
    const expected = this.expected(day);
    let [staying, coming, variance, drift] = [0, 0, 0, 0];
    for (let slice = now, cell = now * classes; slice < sliceEdges.length - 1; slice++) {
      let ofSlice = 0;
      for (let fareClass = 0; fareClass < classes; fareClass++, cell++) {
        let kept = this.keeping[cell];
        if (slice === now) {
          const [hazard, later] = [timeLeft * hazards[cell], this.staying[cell + classes]];
          const chance = exp(-hazard) * later;
          staying += onHand[fareClass] * chance;
          variance += onHand[fareClass] * chance * (1 - chance);
          kept = demandLeft * keptShare(hazard) * later;
        }
        const mean = kept * expected[cell];
        ofSlice += mean;
        variance +=
          mean * (1 + kept * (dispersionAt(market, expected[cell]) * (1 + 1 / KNOWN_DEPARTURES) - 1));
      }
      coming += ofSlice;
      // The departure that last showed this slice lies this many days before.
      drift += ofSlice * this.dailyDrift * Math.sqrt(daysLeft - sliceEdges[slice + 1]);
    }
    return { staying, coming, variance: variance + drift * drift };
  }
}
