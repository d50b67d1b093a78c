import type { Availability } from '../../model/observation.js';

/** Bookings, beside those that an estimate of demand expects under the same offers. */
export interface Tally {
  booked: number;
  expected: number;
}

/**
 * One slice of many departures, as running totals of its bookings and of each class's time on sale. Expected bookings
 * are linear in that time, so any window of departures can be held against any estimate in a few steps.
 */
export class Ledger {
  private readonly days: number[] = [];
  /** A row before each departure and after the last: the bookings, then `open` and `lowest` of each class. */
  private readonly totals: number[];
  private readonly width: number;

  /** @param first The slice's first cell. */
  constructor(
    private readonly first: number,
    private readonly classes: number,
  ) {
    this.width = 1 + 2 * classes;
    this.totals = Array<number>(this.width).fill(0);
  }

  get firstDay(): number | undefined {
    return this.days[0];
  }

  get lastDay(): number | undefined {
    return this.days.at(-1);
  }

  /** Takes the departures earliest first. */
  add(day: number, booked: number, { open, lowest }: Availability): void {
    const { totals, width, first, classes } = this;
    const append = (value: number): number => totals.push(totals[totals.length - width] + value);
    this.days.push(day);
    append(booked);
    for (let cell = first; cell < first + classes; cell++) {
      append(open[cell]);
      append(lowest[cell]);
    }
  }

  /**
   * Of the departures in the `length` days that end with `last`.
   *
   * @param rates [cell]: the bookings to expect for each unit of `open` and of `lowest`.
   */
  tally(last: number, length: number, rates: Availability): Tally {
    const { totals, width, first, classes } = this;
    const start = width * this.countUpTo(last - length);
    const end = width * this.countUpTo(last);
    let expected = 0;
    for (let cell = first, at = 1; start < end && cell < first + classes; cell++, at += 2) {
      expected += rates.open[cell] * (totals[end + at] - totals[start + at]);
      expected += rates.lowest[cell] * (totals[end + at + 1] - totals[start + at + 1]);
    }
    return { booked: totals[end] - totals[start], expected };
  }

  private countUpTo(day: number): number {
    let low = 0;
    for (let high = this.days.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.days[middle] <= day) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
