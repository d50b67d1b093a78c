/*
 * Gives an estimator each slice on the day that it ends. One day's observation then holds the last slice of the
 * departure that has just flown, and the first slice of one that is months ahead. Its state is the freshest that is
 * known of every slice, on every day of the history, from a single pass.
 */
import type { Observation } from '../../../kernels/observation.js';
import type { Departure } from '../../files/history/history.js';
import { weekdayOf } from '../../model/departure-effects.js';
import { createObservation } from '../../model/observation.js';
import { sum } from '../../support/sum.js';
import type { Learner } from '../estimate/learner.js';
import type { Passage } from './calendar.js';
import { SD_PER_DEVIATION } from './errors.js';

/** A slice counts for no more than its forecast and this many of its usual errors. */
const MOST_ERRORS = 2;
/** The weight of the latest departure in a slice's usual error. */
const ERROR_WEIGHT = 0.05;

export class DailyLearner {
  /** [slice]: the usual error of its total, as a multiple of a Poisson count's. */
  private readonly errors: Float64Array;
  private readonly classes: number;

  /** @param driftDays The days that one step of the market's drift stands for. */
  constructor(
    private readonly learner: Learner,
    private readonly driftDays: number,
  ) {
    const { slices, classes } = learner.demand.model;
    this.classes = classes;
    this.errors = new Float64Array(slices).fill(1);
  }

  /** Learns from the slices that end on a day. Gives each one's surprise: its bookings beyond the forecast, as a share of that. */
  async learn(day: number, ended: readonly Passage[]): Promise<Map<Passage, number>> {
    const { learner } = this;
    const { estimator, demand } = learner;
    learner.driftTo(day, this.driftDays);
    const surprises = new Map<Passage, number>();
    const whole: { -readonly [Field in keyof Observation]: Observation[Field] } = this.blank();
    const before = this.blank();
    for (let weekday = 0; weekday < 7; weekday++) {
      const passages = ended.filter(({ departure }) => weekdayOf(departure.day) === weekday);
      if (passages.length === 0) continue;
      const joined = this.join(passages);
      const expected = learner.forecast(joined);
      for (const passage of passages) {
        const cut = (cells: Float64Array): Float64Array => this.sliceOf(cells, passage);
        if (cut(joined.open).some(Boolean))
          surprises.set(passage, this.capGroups(passage.edge - 1, cut(joined.bookings), sum(cut(expected))));
      }
      const rescaled = demand.effects.rescaled(joined, joined.day, estimator.estimate);
      if (rescaled.beforeBooking) whole.beforeBooking = before;
      for (const passage of passages) {
        this.copy(rescaled, whole, passage, ['bookings', 'open', 'lowest']);
        this.copy(rescaled.beforeBooking ?? rescaled, before, passage, ['open', 'lowest']);
      }
    }
    await estimator.update(whole);
    return surprises;
  }

  private blank(): Observation {
    return createObservation(this.errors.length * this.classes);
  }

  private sliceOf(cells: Float64Array, { edge }: Passage): Float64Array {
    return cells.subarray((edge - 1) * this.classes, edge * this.classes);
  }

  private copy<Field extends string>(
    from: Record<Field, Float64Array>,
    into: Record<Field, Float64Array>,
    { edge }: Passage,
    fields: readonly Field[],
  ): void {
    for (const field of fields)
      for (let cell = (edge - 1) * this.classes; cell < edge * this.classes; cell++)
        into[field][cell] = from[field][cell];
  }

  /** The slices of departures that share a weekday, as if they were of one. */
  private join(passages: readonly Passage[]): Departure {
    const { label, day, fares } = passages[0].departure;
    const joined = { label, day, ...this.blank(), fares };
    if (passages.some(({ departure }) => departure.fares !== fares)) joined.fares = fares?.slice();
    for (const passage of passages) {
      const { departure, edge } = passage;
      this.copy(departure, joined, passage, ['bookings', 'open', 'lowest']);
      if (joined.fares !== fares)
        joined.fares!.set(this.sliceOf(departure.fares!, passage), (edge - 1) * this.classes);
    }
    return joined;
  }

  /** A group says little of the next departure, so this scales it down. Gives the slice's surprise. */
  private capGroups(slice: number, bookings: Float64Array, expected: number): number {
    const booked = sum(bookings);
    const poisson = Math.sqrt(expected + 1);
    const room = MOST_ERRORS * Math.max(1, this.errors[slice]) * poisson;
    const counted = Math.min(booked, expected + room);
    const error = (SD_PER_DEVIATION * Math.min(room, Math.abs(booked - expected))) / poisson;
    this.errors[slice] += ERROR_WEIGHT * (error - this.errors[slice]);
    if (counted < booked) bookings.forEach((count, at) => (bookings[at] = (count * counted) / booked));
    return (counted - expected) / (expected + 1);
  }
}
