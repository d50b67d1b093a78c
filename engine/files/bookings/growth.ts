/*
 * Tells running totals from the sales of single days. A total rises, and hardly ever falls. Where demand climbs steeply,
 * so do the sales of each day; but there a step that is larger than usual is followed by a smaller one two times in three,
 * since both share the noise of the day between them. The steps of a total are at least as often alike as unlike.
 */

/** Cancellations usually take back less than the first share of what a total gains, and never the second. */
const USUAL_FALL = 0.4;
const MOST_FALL = 0.75;
const LEAST_WAVERING = 0.05;
const OFTEN = 0.15;
/** Halfway between the third of single days and the half of totals. */
const LEAST_ALIKE = 0.42;
const SURELY_ALIKE = 0.47;
const LEAST_PAIRS = 60;
/** What is usual at a time before departure shows in this many curves. */
const LEAST_CURVES = 5;

interface Step {
  time: number;
  change: number;
  /** Whether it follows on from the step that was added before it. */
  follows: boolean;
}

/** How the figures of some booking curves move towards departure. */
export class Growth {
  rise = 0;
  fall = 0;
  private fallsToZero = 0;
  private readonly steps: Step[] = [];

  /** `time` is that of the later figure, counted from the departure. */
  add(earlier: number, later: number, time: number, follows: boolean): void {
    if (Number.isNaN(earlier + later)) return;
    this.steps.push({ time, change: later - earlier, follows });
    if (later === 0 && earlier > 0) this.fallsToZero++;
    if (later > earlier) this.rise += later - earlier;
    else this.fall += earlier - later;
  }

  get isOfTotals(): boolean {
    if (this.fall >= MOST_FALL * this.rise) return false;
    const falls = this.steps.filter(({ change }) => change < 0).length;
    if (this.fall < USUAL_FALL * this.rise)
      return falls < OFTEN * this.steps.length || !(this.shareAlike() < LEAST_ALIKE);
    // Thin sales of single days are mostly 0, so their steps look alike too.
    return this.shareAlike() >= SURELY_ALIKE && this.fallsToZero < OFTEN * falls;
  }

  /** Whether the steps themselves show it, as is needed of curves with only a few points. */
  get isSurelyOfTotals(): boolean {
    return this.isOfTotals && this.shareAlike() >= SURELY_ALIKE;
  }

  /** Whether totals fall much, and mostly to rise again: by noise in their counting, and not by cancellations. */
  get wavers(): boolean {
    return (
      this.steps.length >= LEAST_PAIRS &&
      this.fall > LEAST_WAVERING * this.rise &&
      !(this.shareAlike() >= SURELY_ALIKE)
    );
  }

  /** The share of consecutive steps that lie on the same side of what is usual at their times. NaN if there are too few. */
  private shareAlike(): number {
    const usual = new Map<number, { sum: number; count: number }>();
    for (const { time, change } of this.steps) {
      const known = usual.get(time) ?? usual.set(time, { sum: 0, count: 0 }).get(time)!;
      known.sum += change;
      known.count++;
    }
    const sides = this.steps.map(({ time, change }) => {
      const { sum, count } = usual.get(time)!;
      return count < LEAST_CURVES ? 0 : Math.sign(change - sum / count);
    });
    const products = this.steps
      .map(({ follows }, at) => (follows && at > 0 ? sides[at] * sides[at - 1] : 0))
      .filter(Boolean);
    return products.length < LEAST_PAIRS
      ? NaN
      : products.filter((product) => product > 0).length / products.length;
  }
}
