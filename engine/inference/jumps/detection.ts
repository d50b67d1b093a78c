import type { DriftStep } from '../../../kernels/drift-step.js';
import type { DemandModel } from '../../model/demand/demand-model.js';
import { savedArray, type SavedEstimator } from '../saved.js';
import { applyCorrection, type Correctable, type Correction, correctionOf } from './correction.js';
import type { Entry } from './entry.js';
import { type Forecaster, Onset, SliceTotals } from './evidence.js';
import { describeJump, type FoundJump, restoreJumps, saveJumps } from './found-jump.js';
import { Hypotheses, logOddsOf, logTotal } from './hypotheses.js';

/** A jump is looked for at this many of the latest departures. */
export const WINDOW = 8;
/** Every departure is tested on a few bands of slices. A jump that has been found is placed on finer ones. */
const BANDS = { coarse: 6, fine: 48 };
/** The overdispersion of whole departures is smoothed with this `weight`. One departure counts as `most` times it at most. */
const DISPERSION = { weight: 0.04, most: 6 };

/** What the test needs of a filter. */
export interface Watched extends Forecaster {
  readonly correctable: Correctable;
}

/** Weighs "demand jumped at one of the last few departures" against no jump. docs/estimators.md has the equations. */
export class JumpTest {
  /** The jumps that have left the window, so that their size and slices are final. */
  private settled: FoundJump[] = [];
  /** The latest jump while it is in the window. All departures since go into its description. */
  private open?: { day: number; onset: Onset; age: number };
  /** Of the departures in the window since the latest jump, the latest last. */
  private onsets: Onset[] = [];
  private readonly spare: Onset[];
  /** Real departures are busy or quiet as a whole, beyond what their cells' dispersion explains. That is no jump. */
  private dispersion = 1;
  private readonly totals: SliceTotals;
  private readonly coarse: Hypotheses;
  private readonly fine: Hypotheses;

  constructor(
    private readonly model: DemandModel,
    chance: number,
  ) {
    this.spare = Array.from({ length: WINDOW + 1 }, () => new Onset(model));
    this.totals = new SliceTotals(model);
    this.coarse = new Hypotheses(model.slices, BANDS.coarse, chance);
    this.fine = new Hypotheses(model.slices, BANDS.fine, chance);
  }

  get found(): FoundJump[] {
    const { open, settled } = this;
    const latest = open && describeJump(open.day, this.fine.weigh(open.onset, this.scatter));
    return latest ? [...settled, latest] : settled;
  }

  /** `filter` has drifted to the entry's departure by `step`. This applies the entry's jump to it, if there is one. */
  add(entry: Entry, filter: Watched, step: DriftStep): void {
    const { totals, spare, onsets } = this;
    const { correction, observation, day } = entry;
    if (correction || this.open?.age === WINDOW) this.settle();
    spare.push(...onsets.splice(0, correction ? WINDOW : onsets.length - WINDOW + 1));
    const onset = spare.pop()!;
    onset.begin(filter.estimate);
    if (correction) {
      // The jump is measured against the error before it, and not against the variance that it adds.
      totals.measure(filter, step, observation);
      totals.raiseError(onset);
      applyCorrection(filter.correctable, this.model, correction);
      this.open = { day, onset, age: 0 };
    } else onsets.push(onset);

    totals.measure(filter, step, observation);
    for (const candidate of onsets) {
      totals.addTo(candidate);
      totals.raiseError(candidate);
    }
    if (this.open) {
      totals.addTo(this.open.onset);
      this.open.age++;
    }
    // A jump's size was fitted to its first departure, so that departure would understate the dispersion.
    if (correction || !(totals.variance > 0)) return;
    const square = Math.min(
      DISPERSION.most * this.scatter,
      (totals.surprise * totals.surprise) / totals.variance,
    );
    this.dispersion += DISPERSION.weight * (square - this.dispersion);
  }

  /** The jump, if one is now more likely than not, and how many departures before the latest it began. */
  detect(): { ago: number; correction: Correction } | null {
    const { onsets, scatter } = this;
    const weighed = onsets.map((onset) => this.coarse.weigh(onset, scatter));
    if (weighed.every(({ length }) => length === 0)) return null;
    const logOdds = weighed.map(logOddsOf);
    if (!(logTotal(logOdds) > 0)) return null;
    const likeliest = logOdds.indexOf(Math.max(...logOdds));
    const hypotheses = this.fine.weigh(onsets[likeliest], scatter);
    if (hypotheses.length === 0) return null;
    return { ago: onsets.length - 1 - likeliest, correction: correctionOf(hypotheses, this.model) };
  }

  /** It leaves out what the window holds, which a restored filter rebuilds by taking those departures again. */
  save(): SavedEstimator {
    const { open } = this;
    return {
      ...saveJumps(this.settled),
      dispersion: [this.dispersion],
      ...(open && { open: [open.day, open.age], ...open.onset.save() }),
    };
  }

  restore(saved: SavedEstimator): void {
    this.settle();
    this.spare.push(...this.onsets.splice(0));
    this.settled = restoreJumps(saved);
    this.dispersion = savedArray(saved, 'dispersion', 1)[0];
    if (!('open' in saved)) return;
    const [day, age] = Array.from(savedArray(saved, 'open', 2));
    const onset = this.spare.pop()!.restore(saved);
    this.open = { day, onset, age };
  }

  private get scatter(): number {
    return Math.max(1, this.dispersion);
  }

  private settle(): void {
    if (!this.open) return;
    this.settled = this.found;
    this.spare.push(this.open.onset);
    this.open = undefined;
  }
}
