/*
 * The chance that a class closes, or opens, at a step. Its log odds are a sum of four terms, for each kind of step and
 * each class: a constant, and one each for the period of sale, the load and the week of departure. Booking limits show
 * in the load's term, advance purchase in the period's, bid prices in both, and prices by season in the week's.
 */
import { exp, log } from '../../../kernels/portable-math.js';
import { LOAD_BINS, STEP, STEP_KINDS } from './timeline.js';

/** The prior standard deviations of the constant, and of the terms for period, load and week. */
const PRIOR_SD = [10, 3, 3, 1];
/**
 * The odds that the learning starts from: of closing after a sale, and of closing and of opening as a period begins.
 * A closure that leaves no trace is never unlearnt, so they are low, except near the highest load that a class sold at.
 */
const FIRST_ODDS = [0.003, 0.001, 0.02];
const NEAR_LIMIT = { loads: 6, odds: 15 };
/** Newton's method overshoots where the odds are far off, so no term moves further in a round. */
const LONGEST_STEP = 2;

/** The odds of one term, [switch][level], with the sums that Newton's method needs. */
class Term {
  readonly odds: Float64Array;
  private readonly slope: Float64Array;
  private readonly curvature: Float64Array;

  constructor(
    switches: number,
    readonly levels: number,
    private readonly priorSd: number,
  ) {
    this.odds = new Float64Array(switches * levels).fill(1);
    this.slope = new Float64Array(this.odds.length);
    this.curvature = new Float64Array(this.odds.length);
  }

  count(at: number, outcome: number, chance: number): void {
    this.slope[at] += outcome - chance;
    this.curvature[at] += chance * (1 - chance);
  }

  improve(): void {
    const precision = 1 / (this.priorSd * this.priorSd);
    for (let at = 0; at < this.odds.length; at++) {
      if (this.curvature[at] === 0) continue;
      const step = (this.slope[at] - precision * log(this.odds[at])) / (this.curvature[at] + precision);
      this.odds[at] *= exp(Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, step)));
    }
    this.slope.fill(0);
    this.curvature.fill(0);
  }
}

/** A trial is a switch, a period, a load, a week, and whether it switched. */
const TRIAL = 5;

/** Where the list leaves no doubt. */
export interface Bounds {
  /** Below this load, the dearest class is always open. So many states are its own. */
  fullLoad: number;
  dearest: number;
  /** [state]: the latest period and the highest load at which its lowest product, or a cheaper one, ever sold. Beyond them it is closed. */
  lastPeriod: readonly number[];
  highestLoad: readonly number[];
}

export class Switching {
  private readonly terms: Term[];
  private trials = new Int32Array(1024 * TRIAL);
  private length = 0;

  constructor(
    private readonly states: number,
    periods: number,
    weeks: number,
    private readonly bounds: Bounds,
  ) {
    this.terms = [1, periods, LOAD_BINS, weeks].map(
      (levels, term) => new Term(STEP_KINDS * states, levels, PRIOR_SD[term]),
    );
    for (const [kind, odds] of FIRST_ODDS.entries())
      this.terms[0].odds.fill(odds, kind * states, (kind + 1) * states);
    for (let state = bounds.dearest + 1; state < states; state++) {
      const first = (STEP.sale * states + state) * LOAD_BINS;
      const near = Math.max(0, bounds.highestLoad[state] - NEAR_LIMIT.loads);
      this.terms[2].odds.fill(NEAR_LIMIT.odds, first + near, first + LOAD_BINS);
    }
    // Sales open with any class as the lowest.
    for (let state = bounds.dearest + 1; state < states; state++)
      this.terms[1].odds[(STEP.close * states + state) * periods] = 0.5 / FIRST_ODDS[STEP.close];
  }

  /** Writes, for each state from 1, the chance that its lowest product closes, or opens. */
  chances(kind: number, period: number, load: number, week: number, out: Float64Array, first: number): void {
    for (let state = 1; state < this.states; state++) {
      const open = this.knownOpen(state, period, load);
      out[first + state] =
        open === undefined
          ? this.chance(kind * this.states + state, period, load, week)
          : Number(open === (kind === STEP.open));
    }
  }

  record(kind: number, state: number, period: number, load: number, week: number, switched: boolean): void {
    if (this.knownOpen(state, period, load) !== undefined) return;
    if (this.length === this.trials.length) {
      const longer = new Int32Array(2 * this.length);
      longer.set(this.trials);
      this.trials = longer;
    }
    const { trials } = this;
    trials[this.length++] = kind * this.states + state;
    trials[this.length++] = period;
    trials[this.length++] = load;
    trials[this.length++] = week;
    trials[this.length++] = Number(switched);
  }

  /** Moves each term in turn towards what was recorded, and forgets the records. */
  learn(): void {
    const { trials } = this;
    for (const [index, term] of this.terms.entries()) {
      for (let at = 0; at < this.length; at += TRIAL) {
        const chance = this.chance(trials[at], trials[at + 1], trials[at + 2], trials[at + 3]);
        term.count(trials[at] * term.levels + (index > 0 ? trials[at + index] : 0), trials[at + 4], chance);
      }
      term.improve();
    }
    this.length = 0;
  }

  private knownOpen(state: number, period: number, load: number): boolean | undefined {
    const { fullLoad, dearest, lastPeriod, highestLoad } = this.bounds;
    if (state <= dearest && load < fullLoad) return true;
    return period > lastPeriod[state] || load > highestLoad[state] ? false : undefined;
  }

  private chance(which: number, period: number, load: number, week: number): number {
    const { terms } = this;
    const odds =
      terms[0].odds[which] *
      terms[1].odds[which * terms[1].levels + period] *
      terms[2].odds[which * LOAD_BINS + load] *
      terms[3].odds[which * terms[3].levels + week];
    return odds / (1 + odds);
  }
}
