import { NORMAL_95 } from '../../support/normal.js';
import { quantile } from '../estimate/quantile.js';

/** With this many errors, their own quantiles count as much as a normal distribution of their size. */
const ENOUGH_ERRORS = 40;
/** The model's own variance is worth this many errors. */
const PRIOR_ERRORS = 5;
/**
 * A few large groups would set the width for months. An end of the range therefore lies at most `times` as far from the
 * median as the quantile that leaves out `share`. A normal tail needs 1.9 times, and an exponential one 2.5.
 */
const LONGEST_TAIL = { share: 0.15, times: 2.5 };

/** A run of exact forecasts must not make the next error count without bounds. */
const LEAST_SIZE = 0.1;

/** A normal distribution's standard deviation over its mean absolute deviation. */
export const SD_PER_DEVIATION = 1.25;

export type Range = readonly [low: number, high: number];

/** The latest errors of a forecast, each in units of the standard deviation that was expected of it. */
export class Errors {
  private readonly latest: number[] = [];
  private readonly sorted: number[] = [];
  private deviations = 0;

  /** @param later Those of the forecasts nearer to departure, which tell the size of these while they are few. */
  constructor(
    private readonly kept: number,
    private readonly later?: Errors,
  ) {}

  add(error: number): void {
    const { latest, sorted } = this;
    const above = sorted.findIndex((other) => other > error);
    sorted.splice(above < 0 ? sorted.length : above, 0, error);
    this.deviations += Math.abs(error);
    if (latest.push(error) <= this.kept) return;
    const [oldest] = sorted.splice(sorted.indexOf(latest.shift()!), 1);
    this.deviations -= Math.abs(oldest);
  }

  /** The range that should hold 95% of the next errors. */
  range(): Range {
    const { sorted } = this;
    const count = sorted.length;
    // As Student's t is wider than a normal distribution.
    const normal = NORMAL_95 * this.sd() * (1 + 1.2 / (count + PRIOR_ERRORS));
    if (count < 2) return [-normal, normal];
    // The next error is as likely to fall into any of the count + 1 gaps.
    const tail = (0.025 * (count + 1) - 1) / (count - 1);
    const weight = (count * count) / (count * count + ENOUGH_ERRORS * ENOUGH_ERRORS);
    const middle = quantile(sorted, 0.5);
    function end(side: -1 | 1): number {
      const reach = (share: number): number => side * (quantile(sorted, 0.5 + side * (0.5 - share)) - middle);
      const longest = Math.max(NORMAL_95, LONGEST_TAIL.times * reach(LONGEST_TAIL.share));
      return weight * (middle + side * Math.min(reach(tail), longest)) + (1 - weight) * side * normal;
    }
    return [end(-1), end(1)];
  }

  /** Their mean absolute size. */
  meanSize(): number {
    return Math.max(LEAST_SIZE, this.sd() / SD_PER_DEVIATION);
  }

  /** Their standard deviation, from their mean absolute size, which a group moves less. */
  sd(): number {
    const prior = PRIOR_ERRORS * (this.later?.sd() ?? 1);
    return (SD_PER_DEVIATION * this.deviations + prior) / (this.latest.length + PRIOR_ERRORS);
  }
}
