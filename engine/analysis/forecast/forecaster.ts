/*
 * Forecasts how many bookings of a departure will turn up: those on hand that stay, and those still to come. It lives
 * through a history day by day, makes that forecast whenever a departure reaches a slice edge, and learns from the
 * outcome how to correct the next ones and how wide their intervals must be. docs/forecasting.md has the method.
 */
import type { Departure } from '../../files/history/history.js';
import { bookingsOnHand } from '../../files/history/on-sale.js';
import { CANCELLATION_MEMORY, CancellationCounts } from '../../inference/cancellation-counts.js';
import { toRows } from '../../model/block.js';
import { weekdayFactor, weekdayOf } from '../../model/departure-effects.js';
import { sum } from '../../support/sum.js';
import type { Learner } from '../estimate/learner.js';
import { gapsBetween } from '../estimate/notices.js';
import { median } from '../estimate/quantile.js';
import type { Interval } from './answer.js';
import { netGain, turnedUp } from './bookings.js';
import { Calendar, type Passage } from './calendar.js';
import { DailyLearner } from './daily-learner.js';
import { EdgeRecord, type Guess } from './edge-record.js';
import { guessOf } from './guess.js';
import { driftShare, Outlook } from './outlook.js';
import { type Position, positionAt } from './position.js';
import { UsualOffers } from './usual-offers.js';

/** The usual gap between departures is that of the first few. */
const FIRST_DEPARTURES = 15;

export class Forecaster {
  private readonly calendar: Calendar;
  private readonly daily: DailyLearner;
  private readonly offers: UsualOffers;
  private readonly cancellations: CancellationCounts;
  private readonly edges: EdgeRecord[];
  /** Of each departure on sale: its forecast at each edge so far, and the surprise of its latest slice. */
  private readonly courses = new Map<Departure, { guesses: Map<EdgeRecord, Guess>; surprise: number }>();
  private readonly dailyDrift: number;
  private today?: Outlook;
  private fullest = 0;

  /** @param seats No more than these turn up, unless more have before or are on hand. */
  constructor(
    private readonly learner: Learner,
    departures: readonly Departure[],
    private readonly seats = learner.demand.market.capacity,
  ) {
    const { market } = learner.demand;
    const gaps = gapsBetween(departures.slice(0, FIRST_DEPARTURES).map(({ day }) => day));
    const driftDays = market.driftDays ?? (gaps.length > 0 ? median(gaps) : 1);
    this.calendar = new Calendar(
      departures.filter(({ day }) => !learner.special.has(day)),
      market.sliceEdges,
    );
    this.daily = new DailyLearner(learner, driftDays);
    this.offers = new UsualOffers(market);
    this.cancellations = new CancellationCounts(market, CANCELLATION_MEMORY);
    this.dailyDrift = driftShare(market) / Math.sqrt(driftDays);
    this.edges = market.sliceEdges.reduceRight<EdgeRecord[]>(
      (later) => [new EdgeRecord(later[0]), ...later],
      [],
    );
  }

  /** Learns all that was known at the end of `last`, and nothing later. `onDay` is awaited after each day. */
  async advanceTo(last: number, onDay?: (day: number) => Promise<void>): Promise<void> {
    for (let next; (next = this.calendar.advance(last));) {
      const { day, passages } = next;
      for (const { departure, edge } of passages)
        if (edge === 0) this.courses.set(departure, { guesses: new Map(), surprise: 0 });
      const ended = passages.filter(({ edge }) => edge > 0);
      if (ended.length > 0) await this.learnDemand(day, ended);
      for (const passage of passages.toReversed()) this.keepRecord(passage);
      await onDay?.(day);
    }
  }

  /** Where a departure stands at the end of the day that has been reached. */
  positionOf({ day }: Departure, daysLeft: number): Position {
    const { classes, sliceEdges } = this.learner.demand.market;
    const totals = (): number[] =>
      toRows(this.outlook().expected(day), sliceEdges.length - 1, classes.length).map(sum);
    return positionAt(daysLeft, sliceEdges, totals);
  }

  /** @param onHand By class, at the end of the day that has been reached. */
  forecast(departure: Departure, daysLeft: number, onHand: Float64Array): Interval {
    const position = this.positionOf(departure, daysLeft);
    const { slice, timeLeft } = position;
    const { mean, sd } = this.guess(departure, position, onHand);
    // No forecast is made at departure, so the last slice has one record for both its ends.
    const [far, near = far] = this.edges
      .slice(slice, Math.min(slice + 2, this.edges.length - 1))
      .map(({ errors }) => errors.range());
    const [low, high] = [0, 1].map((end) =>
      Math.round(mean + sd * (timeLeft * far[end] + (1 - timeLeft) * near[end])),
    );
    const [least, most] = this.limits(sum(onHand));
    return {
      mean,
      low: Math.max(least, Math.min(low, Math.floor(mean))),
      high: Math.min(most, Math.max(high, Math.ceil(mean))),
    };
  }

  private async learnDemand(day: number, ended: readonly Passage[]): Promise<void> {
    const surprises = await this.daily.learn(day, ended);
    for (const passage of ended) {
      const { departure, edge } = passage;
      const surprise = (this.courses.get(departure)!.surprise = surprises.get(passage) ?? 0);
      this.offers.add(passage);
      this.cancellations.add(departure, edge - 1, edge);
      this.edges[edge].endSlice(
        weekdayOf(departure.day),
        netGain(departure, edge - 1, this.learner.demand.market),
        surprise,
      );
    }
    this.today = undefined;
  }

  private keepRecord({ departure, edge }: Passage): void {
    const { market } = this.learner.demand;
    const { classes, sliceEdges } = market;
    const { guesses } = this.courses.get(departure)!;
    if (sliceEdges[edge] > 0) {
      const onHand = bookingsOnHand(departure, classes.length, edge);
      const guess = this.guess(departure, this.positionOf(departure, sliceEdges[edge]), onHand);
      // Before the first departure has flown, the last slices are known from the market alone.
      if (this.edges.at(-1)!.passed > 0) guesses.set(this.edges[edge], guess);
      this.edges[edge].pass(guess);
      return;
    }
    const outcome = turnedUp(departure, classes.length);
    for (const [record, guess] of guesses) record.settle(guess, outcome, weekdayOf(departure.day));
    this.edges[edge].pass({
      onHand: sum(bookingsOnHand(departure, classes.length)) / weekdayFactor(market, departure.day),
      coming: 0,
    });
    this.fullest = Math.max(this.fullest, outcome);
    this.courses.delete(departure);
  }

  private guess(departure: Departure, position: Position, onHand: Float64Array): Guess {
    const { day } = departure;
    const standing = {
      ...position,
      ...this.outlook().prospect(day, onHand, position),
      onHand: sum(onHand),
      weekday: weekdayOf(day),
      weekdayFactor: weekdayFactor(this.learner.demand.market, day),
      surprise: this.courses.get(departure)?.surprise ?? 0,
      most: this.limits(0)[1],
    };
    return guessOf(standing, this.edges);
  }

  private outlook(): Outlook {
    if (this.today) return this.today;
    const { learner, cancellations, offers } = this;
    const { market } = learner.demand;
    const rates = cancellations.isEmpty ? market.cancellation : cancellations.rates(market.cancellation);
    // An estimator that has run wild for a day must not spoil the records for good.
    const most = 10 * this.limits(0)[1];
    const bookingsOf = (day: number): Float64Array =>
      learner.forecast({ day, ...offers.observation }).map((bookings) => Math.min(most, bookings));
    return (this.today = new Outlook(market, rates, bookingsOf, this.dailyDrift));
  }

  private limits(onHand: number): [least: number, most: number] {
    const cancels = this.learner.demand.market.cancellation ?? this.cancellations.sums.lost.some(Boolean);
    return [cancels ? 0 : onHand, Math.max(this.seats, this.fullest, onHand)];
  }
}
