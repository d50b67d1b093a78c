import { exp } from '../../../kernels/portable-math.js';
import type { MarketLayout } from '../../files/history/history.js';
import type { CancellationRates } from '../../inference/cancellation-counts.js';
import { hazardOf, keptShare } from '../../model/cancellation.js';
import type { Position } from './position.js';

/** The chances that a booking turns up, at given rates of cancellations and no-shows. */
export class Survival {
  /** [slice][class]: of a booking that is made at any time in the slice. */
  readonly ofNew: Float64Array;
  /** [edge][class]: of a booking on hand there. */
  private readonly ofHeld: Float64Array;
  private readonly hazards: Float64Array;
  private readonly classes: number;

  constructor({ classes, sliceEdges }: MarketLayout, rates?: CancellationRates) {
    const width = (this.classes = classes.length);
    const cells = (sliceEdges.length - 1) * width;
    this.hazards = new Float64Array(cells);
    this.ofNew = new Float64Array(cells).fill(1);
    this.ofHeld = new Float64Array(cells + width).fill(1);
    if (!rates) return;
    rates.noShow.forEach((chance, fareClass) => (this.ofHeld[cells + fareClass] = 1 - chance));
    for (let cell = cells - 1; cell >= 0; cell--) {
      const chance = rates.rate[Math.floor(cell / width)][cell % width];
      this.hazards[cell] = hazardOf(chance);
      this.ofNew[cell] = keptShare(this.hazards[cell]) * this.ofHeld[cell + width];
      this.ofHeld[cell] = (1 - chance) * this.ofHeld[cell + width];
    }
  }

  /** How many of the bookings on hand turn up: a sum of binomial counts, one for each class. */
  staying(onHand: Float64Array, { slice, timeLeft }: Position): { mean: number; variance: number } {
    let [mean, variance] = [0, 0];
    for (let at = 0, cell = slice * this.classes; at < this.classes; at++, cell++) {
      const chance = exp(-timeLeft * this.hazards[cell]) * this.ofHeld[cell + this.classes];
      mean += onHand[at] * chance;
      variance += onHand[at] * chance * (1 - chance);
    }
    return { mean, variance };
  }

  /** Of a booking that is made in the last `timeLeft` of the cell's slice. */
  ofNewInRest(cell: number, timeLeft: number): number {
    return keptShare(timeLeft * this.hazards[cell]) * this.ofHeld[cell + this.classes];
  }
}
