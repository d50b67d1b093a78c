/*
 * Gives the learner each slice on the day that it ends. One day's observation then holds the last slice of the
 * departure that has just flown, and the first slice of one that is months ahead. So the estimate of every slice is the
 * freshest that was known, on every day of the history, from a single pass.
 */
import type { Observation } from '../../../kernels/observation.js';
import { createObservation } from '../../model/observation.js';
import { sum } from '../../support/sum.js';
import type { Learner } from '../estimate/learner.js';
import { SD_PER_DEVIATION } from './errors.js';
import type { ForecastSettings } from './settings.js';
import type { Passage } from './timeline.js';

export class DailyLearner {
  /** [slice]: the usual error of its total, as a multiple of a Poisson count's. */
  private readonly errors: Float64Array;
  private readonly classes: number;

  /** @param driftDays The days that one step of the market's drift stands for. */
  constructor(
    private readonly learner: Learner,
    private readonly driftDays: number,
    private readonly settings: ForecastSettings,
  ) {
    const { slices, classes } = learner.demand.model;
    this.classes = classes;
    this.errors = new Float64Array(slices).fill(1);
  }

  /** The most bookings that a slice counts for, where so many were expected. */
  mostCounted(slice: number, expected: number): number {
    return expected + this.settings.groupErrors * Math.max(1, this.errors[slice]) * Math.sqrt(expected + 1);
  }

  /** Learns from the slices that end on a day. Returns them as they were counted: groups cut down, at the market's fares. */
  async learn(day: number, ended: readonly Passage[]): Promise<Observation> {
    const { learner, classes } = this;
    const { model, effects } = learner.demand;
    learner.driftTo(day, this.driftDays);
    const { estimate } = learner.estimator;
    const { days, ...joined } = this.join(ended);
    const counted = effects.atFaresMet(joined, estimate);
    const expected = new Float64Array(joined.open.length);
    model.expect(effects.expected(estimate, days), counted, expected);
    for (const { edge } of ended) {
      const cut = (cells: Float64Array): Float64Array => cells.subarray((edge - 1) * classes, edge * classes);
      if (cut(joined.open).some(Boolean)) this.cutGroups(edge - 1, cut(joined.bookings), sum(cut(expected)));
    }
    await learner.estimator.update(effects.rescaled(joined, days, estimate));
    return counted;
  }

  /** The slices of several departures, as if they were of one. */
  private join(ended: readonly Passage[]): Observation & { days: Float64Array; fares?: Float64Array } {
    const { classes } = this;
    const cells = this.errors.length * classes;
    const joined = createObservation(cells);
    const days = new Float64Array(this.errors.length).fill(ended[0].departure.day);
    const fares = ended[0].departure.fares && new Float64Array(cells).fill(NaN);
    for (const { departure, edge } of ended) {
      days[edge - 1] = departure.day;
      for (let cell = (edge - 1) * classes; cell < edge * classes; cell++) {
        joined.bookings[cell] = departure.bookings[cell];
        joined.open[cell] = departure.open[cell];
        joined.lowest[cell] = departure.lowest[cell];
        if (fares) fares[cell] = departure.fares?.[cell] ?? NaN;
      }
    }
    return { ...joined, days, fares };
  }

  private cutGroups(slice: number, bookings: Float64Array, expected: number): void {
    const booked = sum(bookings);
    const most = this.mostCounted(slice, expected);
    const error = Math.min(most - expected, Math.abs(booked - expected)) / Math.sqrt(expected + 1);
    this.errors[slice] += this.settings.errorWeight * (SD_PER_DEVIATION * error - this.errors[slice]);
    if (booked > most) bookings.forEach((count, at) => (bookings[at] = (count * most) / booked));
  }
}
