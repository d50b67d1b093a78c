import { NORMAL_95 } from '../../support/normal.js';
import { quantile } from '../estimate/quantile.js';

/** A year of daily departures holds every season. */
const KEPT_ERRORS = 365;
/** With this many errors, their own quantiles count as much as a normal distribution of their size. */
const ENOUGH_ERRORS = 40;
/** The model's own variance is worth this many errors. */
const PRIOR_ERRORS = 5;

/** The latest errors of a forecast, each in units of the standard deviation that was expected of it. */
export class Errors {
  private readonly latest: number[] = [];
  private range?: [number, number];

  get count(): number {
    return this.latest.length;
  }

  add(error: number): void {
    if (this.latest.push(error) > KEPT_ERRORS) this.latest.shift();
    this.range = undefined;
  }

  /** The range that should hold 95% of the next ones. @param priorSize Their size, as far as they do not tell it. */
  interval(priorSize = 1): [low: number, high: number] {
    const { count } = this;
    // As Student's t is wider than a normal distribution.
    const normal = NORMAL_95 * this.size(priorSize) * (1 + 1.2 / (count + PRIOR_ERRORS));
    if (count === 0) return [-normal, normal];
    if (!this.range) {
      const sorted = Float64Array.from(this.latest).sort();
      // The next error is as likely to fall into any of the count + 1 gaps.
      const tail = (0.025 * (count + 1) - 1) / Math.max(1, count - 1);
      this.range = [quantile(sorted, tail), quantile(sorted, 1 - tail)];
    }
    const weight = count ** 2 / (count ** 2 + ENOUGH_ERRORS ** 2);
    return [weight * this.range[0] - (1 - weight) * normal, weight * this.range[1] + (1 - weight) * normal];
  }

  /** Their root mean square. */
  size(priorSize = 1): number {
    const squares = this.latest.reduce(
      (total, error) => total + error * error,
      PRIOR_ERRORS * priorSize ** 2,
    );
    return Math.sqrt(squares / (this.count + PRIOR_ERRORS));
  }
}
