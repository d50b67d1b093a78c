import { sum } from '../../support/sum.js';
import { Correction } from './correction.js';
import { Errors } from './errors.js';

/** The weight of the latest departure in each running mean. */
const WEIGHTS = { onHand: 0.1, coming: 0.03, surprise: 0.3, missed: 0.1, gain: 0.2 };
/** In standard deviations: one group must not pass for a weekday's habit. */
const MOST_MISSED = 2;

/** A forecast, kept until its departure has flown. */
export interface Guess {
  /** The bookings on hand, and those that the model expects to come, both as on an average weekday. */
  onHand: number;
  coming: number;
  /** Before the correction. */
  plain: number;
  signs: number[];
  mean: number;
  sd: number;
}

/** What has been learnt of the departures at one slice edge, and of the forecasts that were made there. */
export class EdgeRecord {
  passed = 0;
  usualOnHand = 0;
  usualComing = 0;
  /** Of the slice that ends here, over the last few departures. */
  usualSurprise = 0;
  readonly correction = new Correction();
  readonly errors: Errors;
  /** What the departures that flew last had on hand here. */
  private flownOnHand?: number;
  private readonly weekdays = Array.from({ length: 7 }, () => ({ seen: 0, gain: 0, missed: 0 }));

  /** @param later The record of the next edge. */
  constructor(later?: EdgeRecord) {
    this.errors = new Errors(later?.errors);
  }

  /** A departure has ended the slice before this edge, with a net gain of so many bookings. */
  endSlice(weekday: number, gain: number, surprise: number): void {
    const usual = this.weekdays[weekday];
    usual.gain += Math.max(1 / ++usual.seen, WEIGHTS.gain) * (gain - usual.gain);
    this.usualSurprise += WEIGHTS.surprise * (surprise - this.usualSurprise);
  }

  /** A departure reaches the edge. */
  pass({ onHand, coming }: Pick<Guess, 'onHand' | 'coming'>): void {
    const even = 1 / ++this.passed;
    this.usualOnHand += Math.max(even, WEIGHTS.onHand) * (onHand - this.usualOnHand);
    this.usualComing += Math.max(even, WEIGHTS.coming) * (coming - this.usualComing);
  }

  /** A departure that was forecast here has flown. */
  settle({ onHand, plain, signs, mean, sd }: Guess, outcome: number, weekday: number): void {
    this.correction.add(signs, outcome - plain, sd);
    this.errors.add((outcome - mean) / sd);
    this.flownOnHand = (1 - WEIGHTS.onHand) * (this.flownOnHand ?? onHand) + WEIGHTS.onHand * onHand;
    const missed = Math.max(-MOST_MISSED, Math.min(MOST_MISSED, (outcome - plain) / sd));
    this.weekdays[weekday].missed += WEIGHTS.missed * (missed - this.weekdays[weekday].missed);
  }

  /** The usual net gain of the slice that ends here; NaN before a departure of that weekday has ended it. */
  usualGain(weekday: number): number {
    const { seen, gain } = this.weekdays[weekday];
    return seen > 0 ? gain : NaN;
  }

  /** How much fuller departures now arrive here than those that flew last did: 0.1 is about a tenth. */
  growth(): number {
    const { usualOnHand, flownOnHand = usualOnHand } = this;
    return (2 * (usualOnHand - flownOnHand)) / (usualOnHand + flownOnHand + 2);
  }

  /** How far this weekday has lately beaten the model, beyond the others, in standard deviations. */
  weekdayLead(weekday: number): number {
    return this.weekdays[weekday].missed - sum(this.weekdays.map(({ missed }) => missed)) / 7;
  }
}
