import { sum } from '../../support/sum.js';
import { Correction } from './correction.js';
import { Errors } from './errors.js';

/** The weight of the latest departure in each running mean. */
const WEIGHTS = { onHand: 0.1, coming: 0.03, surprise: 0.3, weekday: 0.1 };
/** In standard deviations: one group must not pass for a weekday's habit. */
const MOST_MISSED = 2;

/** What may show that a departure will do better or worse than the model expects. Each is in bookings. */
export type Signs = [ahead: number, ownPace: number, othersPace: number, weekday: number, calm: number];
const SIGNS = 5;

/** A forecast, kept until its departure has flown. */
export interface Guess {
  /** Before the correction. */
  plain: number;
  signs: Signs;
  mean: number;
  sd: number;
}

/** What has been learnt of the departures at one slice edge, and of the forecasts that were made there. */
export class EdgeRecord {
  passed = 0;
  /** On an average weekday: the bookings on hand, and those that the model expected to come. */
  usualOnHand = 0;
  usualComing = 0;
  /** Of the slice that ends here, over the last few departures. */
  usualSurprise = 0;
  readonly correction = new Correction(SIGNS);
  readonly errors: Errors;
  private readonly missedByWeekday = new Float64Array(7);

  /** @param later The record of the next edge. */
  constructor(later?: EdgeRecord) {
    this.errors = new Errors(later?.errors);
  }

  /** A departure reaches the edge. */
  pass(onHand: number, coming: number, surprise: number): void {
    const even = 1 / ++this.passed;
    this.usualOnHand += Math.max(even, WEIGHTS.onHand) * (onHand - this.usualOnHand);
    this.usualComing += Math.max(even, WEIGHTS.coming) * (coming - this.usualComing);
    this.usualSurprise += WEIGHTS.surprise * (surprise - this.usualSurprise);
  }

  /** A departure that was forecast here has flown. */
  settle({ plain, signs, mean, sd }: Guess, outcome: number, weekday: number): void {
    this.correction.add(signs, outcome - plain, sd);
    this.errors.add((outcome - mean) / sd);
    const missed = Math.max(-MOST_MISSED, Math.min(MOST_MISSED, (outcome - plain) / sd));
    this.missedByWeekday[weekday] += WEIGHTS.weekday * (missed - this.missedByWeekday[weekday]);
  }

  /** How far this weekday has lately beaten the model, beyond the others, in standard deviations. */
  weekdayLead(weekday: number): number {
    return this.missedByWeekday[weekday] - sum(this.missedByWeekday) / 7;
  }
}
