/* A mistyped year puts a row or two far beyond all others. They must not pass for the ends of the export. */

/** With fewer rows than this, none is an exception. */
const LEAST_ROWS = 20;
/** Strays are at most two rows, or this share of all. Beyond a gap of half a year they may be more. */
const MOST_SHARE = { near: 0.003, far: 0.01 };
export const YEAR_GAP = 180;
/** A gap before strays is this many times the widest of the gaps next to it. */
const WIDER = 4;
const NEIGHBOURS = 20;

/** Days with the number of rows on each. */
export class DayCounts {
  private readonly counts = new Map<number, number>();
  private rows = 0;

  add(day: number): void {
    this.counts.set(day, (this.counts.get(day) ?? 0) + 1);
    this.rows++;
  }

  /** The last day, but for strays that follow a gap of more than `leastGap` days. */
  last(leastGap: number): number {
    return this.end(this.latestFirst(), leastGap);
  }

  first(leastGap: number): number {
    return this.end(this.latestFirst().reverse(), leastGap);
  }

  /** How many of the days lie from `first` to `last`. */
  daysBetween(first: number, last: number): number {
    return [...this.counts.keys()].filter((day) => day >= first && day <= last).length;
  }

  /** The widest gap among the days that lead up to `day`. */
  widestGapBefore(day: number): number {
    return widestGap(this.latestFirst().filter((each) => each <= day));
  }

  private latestFirst(): number[] {
    return [...this.counts.keys()].sort((a, b) => b - a);
  }

  /** `days` go inwards from one end. */
  private end(days: readonly number[], leastGap: number): number {
    let [end] = days;
    if (this.rows < LEAST_ROWS) return end;
    for (let at = 1, beyond = 0; at < days.length - 1; at++) {
      beyond += this.counts.get(days[at - 1])!;
      if (beyond > Math.max(2, MOST_SHARE.far * this.rows)) break;
      const gap = Math.abs(days[at - 1] - days[at]);
      if (gap <= YEAR_GAP && beyond > Math.max(2, MOST_SHARE.near * this.rows)) continue;
      if (gap > leastGap && gap > WIDER * widestGap(days.slice(at, at + NEIGHBOURS + 1))) end = days[at];
    }
    return end;
  }
}

const widestGap = (days: readonly number[]): number =>
  days.slice(1, NEIGHBOURS + 1).reduce((widest, day, at) => Math.max(widest, Math.abs(day - days[at])), 0);
