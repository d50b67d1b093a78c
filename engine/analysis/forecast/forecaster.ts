/*
 * Lives through a history day by day, and gives the demand and the forecast of any departure from what is known by then.
 * It forecasts each departure at the slice edges, and when that has flown, learns from the outcome the weights of the
 * features and the width of the intervals. docs/learner.md has the equations.
 */
import type { Departure } from '../../files/history/history.js';
import { bookingsOnHand } from '../../files/history/on-sale.js';
import { CANCELLATION_MEMORY, CancellationCounts } from '../../inference/cancellation-counts.js';
import { calendarFactor } from '../../model/calendar.js';
import type { DepartureInput } from '../../model/departure-demand.js';
import type { Market } from '../../model/market-fields.js';
import { type Availability, createObservation } from '../../model/observation.js';
import { sum } from '../../support/sum.js';
import type { Learner } from '../estimate/learner.js';
import { gapsBetween } from '../estimate/notices.js';
import { median } from '../estimate/quantile.js';
import type { Interval } from './answer.js';
import { turnedUp } from './bookings.js';
import { DailyLearner } from './daily-learner.js';
import { Expectation } from './expectation.js';
import { type DepartureFacts, featuresOf, normalIndex } from './features.js';
import { withoutHindsight } from './hindsight.js';
import { type Position, positionAt } from './position.js';
import { SalesIndex } from './sales-index.js';
import { FORECAST_SETTINGS } from './settings.js';
import { Survival } from './survival.js';
import { type Passage, Timeline } from './timeline.js';
import { type Prediction, TrackRecord } from './track-record.js';
import { UsualOffers } from './usual-offers.js';
import { VarianceModel } from './variance.js';

/** In a market without `driftDays`, a step of drift is the usual gap between the first few departures. */
const FIRST_DEPARTURES = 15;
/** No level is taken to fill more than this many times the seats, so that an estimator that runs wild spoils no record. */
const MOST_SEATS = 10;

/** What the forecaster says of one departure. */
export interface DepartureOutlook {
  position: Position;
  /** [slice]: its demand over the estimate's for that date. */
  factors: number[];
  /** The standard deviation of the demand still to come, as a share of it, beyond the noise of the counts. */
  levelSd: number;
  final: Interval;
}

/** A departure on sale: the slices that it has ended, as they were counted, and the forecasts made of it. */
interface Course {
  offers: Availability;
  booked: number[];
  forecasts: { prediction: Prediction; expectation: Expectation }[];
}

/** What holds for every departure until the next slice ends. */
interface Today {
  expectation: Expectation;
  offers: Availability;
  /** [slice]: the estimator's index. */
  estimate: number[];
  unseen: number[];
}

export class Forecaster {
  readonly cancellations: CancellationCounts;
  private readonly market: Market;
  /** The market with those factors of a date that were not fitted to these very departures. */
  private readonly foreseen: Market;
  private readonly timeline: Timeline;
  private readonly daily: DailyLearner;
  private readonly offers: UsualOffers;
  private readonly index: SalesIndex;
  private readonly variance: VarianceModel;
  private readonly record: TrackRecord;
  private readonly courses = new Map<Departure, Course>();
  private cached?: Today;
  /** The most who have turned up, and the most for each seat. */
  private fullest = 0;
  private fullestLoad = 1;

  constructor(
    private readonly learner: Learner,
    departures: readonly Departure[],
    private readonly settings = FORECAST_SETTINGS,
  ) {
    const market = (this.market = learner.demand.market);
    const gaps = gapsBetween(departures.slice(0, FIRST_DEPARTURES).map(({ day }) => day));
    const driftDays = market.driftDays ?? (gaps.length > 0 ? median(gaps) : 1);
    const ordinary = departures.filter(({ day }) => !learner.special.has(day));
    this.foreseen = withoutHindsight(market, departures[0].day);
    this.timeline = new Timeline(ordinary, market.sliceEdges);
    this.daily = new DailyLearner(learner, driftDays, settings);
    this.offers = new UsualOffers(market, settings.offersWeight);
    this.cancellations = new CancellationCounts(market, CANCELLATION_MEMORY);
    this.index = new SalesIndex(this.foreseen, settings);
    this.variance = new VarianceModel(market, driftDays, settings);
    this.record = new TrackRecord(market, settings);
  }

  /** Learns all that was known at the end of `last`, and nothing later. `onDay` is awaited after each day. */
  async advanceTo(last: number, onDay?: (day: number) => Promise<void>): Promise<void> {
    for (let next; (next = this.timeline.advance(last));) {
      const { day, passages } = next;
      const ended = passages.filter(({ edge }) => edge > 0);
      if (ended.length > 0) await this.learnSlices(day, ended);
      for (const passage of passages.toReversed()) this.keepRecord(passage);
      await onDay?.(day);
    }
  }

  /** The estimator's state, with each level within the bounds that a forecast keeps to. */
  state(): Float64Array {
    const { demand, estimator } = this.learner;
    const most = MOST_SEATS * Math.max(this.market.capacity, this.fullest);
    const state = estimator.estimate.slice();
    for (let at = 0; at < demand.model.levelSize; at++) {
      const stated = demand.state[at];
      state[at] = Math.min(Math.max(most, stated), Math.max(this.settings.leastLevel * stated, state[at]));
    }
    return state;
  }

  /** The slices that no departure has been on sale in. */
  unseenSlices(): number[] {
    return [...this.market.demand.volume.keys()].filter((slice) => this.index.lastDay(slice) === undefined);
  }

  /** Of a departure as it stands at the end of the day that has been reached. */
  forecast(departure: Departure, input: DepartureInput): DepartureOutlook {
    const prediction = this.predict(departure, input);
    const { position, mean, indices } = prediction;
    const [low, high] = this.record.interval(prediction).map(Math.round);
    const cancels = this.market.cancellation ?? this.cancellations.sums.lost.some(Boolean);
    const hindsight = this.hindsight(input.day);
    return {
      position,
      factors: indices.map((index) => index / hindsight),
      levelSd: this.record.levelSd(prediction),
      final: {
        mean,
        low: Math.max(cancels ? 0 : sum(input.onHand), Math.min(low, Math.floor(mean))),
        high: Math.min(Math.ceil(this.most(input)), Math.max(high, Math.ceil(mean))),
      },
    };
  }

  /** A departure as it stood on reaching a slice edge, or `daysLeft` before it leaves if that is earlier. */
  inputAt(departure: Departure, edge: number, daysLeft = this.market.sliceEdges[edge]): DepartureInput {
    const { label, day, capacity = this.market.capacity } = departure;
    const onHand = bookingsOnHand(departure, this.market.classes.length, edge);
    return { label, day, daysLeft, capacity, onHand, demandFactor: 1 };
  }

  private async learnSlices(day: number, ended: readonly Passage[]): Promise<void> {
    const classes = this.market.classes.length;
    const counted = await this.daily.learn(day, ended);
    for (const passage of ended) {
      const { departure, edge } = passage;
      const { offers, booked } = this.courseOf(departure);
      const slice = edge - 1;
      let isOnSale = false;
      for (let cell = slice * classes; cell < edge * classes; cell++) {
        offers.open[cell] = counted.open[cell];
        offers.lowest[cell] = counted.lowest[cell];
        booked[slice] += counted.bookings[cell];
        isOnSale ||= counted.open[cell] > 0;
      }
      if (isOnSale) this.index.add(departure.day, slice, booked[slice], offers);
      this.offers.add(passage);
      this.cancellations.add(departure, slice, edge);
    }
    this.cached = undefined;
  }

  private courseOf(departure: Departure): Course {
    if (!this.courses.has(departure)) {
      const booked = this.market.demand.volume.map(() => 0);
      this.courses.set(departure, {
        offers: createObservation(departure.open.length),
        booked,
        forecasts: [],
      });
    }
    return this.courses.get(departure)!;
  }

  private keepRecord({ departure, edge }: Passage): void {
    const { market, record } = this;
    if (record.isKeptAt(edge)) {
      const prediction = this.predict(departure, this.inputAt(departure, edge));
      this.courseOf(departure).forecasts.push({ prediction, expectation: this.today().expectation });
    }
    if (market.sliceEdges[edge] > 0) return;
    const { offers, forecasts } = this.courseOf(departure);
    const outcome = turnedUp(departure, market.classes.length);
    const settled = forecasts.map(({ prediction, expectation }) => ({
      prediction,
      offered: expectation.totals(expectation.cells(departure.day, offers)).kept,
    }));
    record.settle(outcome, settled);
    this.fullest = Math.max(this.fullest, outcome);
    this.fullestLoad = Math.max(this.fullestLoad, outcome / (departure.capacity ?? market.capacity));
    this.courses.delete(departure);
  }

  private predict(departure: Departure, input: DepartureInput): Prediction {
    const { sliceEdges } = this.market;
    const { day, daysLeft, onHand } = input;
    const { expectation, offers, estimate, unseen } = this.today();
    const cells = expectation.cells(day, offers);
    const usual = expectation.totals(cells);
    const position = positionAt(daysLeft, sliceEdges, () => usual.booked);
    const staying = expectation.survival.staying(onHand, position);
    const indices = estimate.map((_, slice) => this.index.of(day, slice));
    const coming = expectation.coming(cells, usual.kept, position);
    const gaps = estimate.map((_, slice) => Math.max(0, day - (this.index.lastDay(slice) ?? day)));

    const course = this.courses.get(departure);
    const booked = course?.booked.slice() ?? estimate.map(() => 0);
    const expected = expectation.totals(
      expectation.cells(day, course?.offers ?? createObservation(cells.length)),
    );
    if (position.timeLeft < 1) {
      // The offers of the running slice are not known yet, so it is taken to have had the usual ones.
      const { slice, demandLeft } = position;
      const { bookings, allBookings = bookings } = departure;
      const soFar = sum(allBookings.subarray(slice * onHand.length, (slice + 1) * onHand.length));
      expected.booked[slice] = (1 - demandLeft) * usual.booked[slice];
      expected.kept[slice] = usual.kept[slice] - coming[slice];
      const normal = expected.booked[slice] * normalIndex(indices[slice]);
      booked[slice] = Math.min(soFar, this.daily.mostCounted(slice, normal));
    }
    const neighbours = indices
      .slice(0, position.slice)
      .map((each, slice) => this.index.neighbours(day, slice, normalIndex(each)));
    // A special date's slices are not counted, so its bookings on hand have nothing to be held against.
    const held = this.learner.special.has(day) ? sum(expected.kept) : staying.mean;
    const facts: DepartureFacts = {
      position,
      indices,
      estimate,
      gaps,
      neighbours,
      booked,
      expected,
      staying: held,
      coming,
    };

    return this.record.predict({
      position,
      levels: indices.map(({ level }) => level),
      features: featuresOf(facts, sliceEdges, this.settings),
      staying: staying.mean,
      coming,
      demandFactor: input.demandFactor,
      most: this.most(input),
      varianceOf: (factors) => {
        const { noise, level } = this.variance.ofComing(cells, coming, factors, daysLeft, unseen);
        return { noise: noise + staying.variance, level };
      },
    });
  }

  private today(): Today {
    if (this.cached) return this.cached;
    const { market, cancellations, index } = this;
    const { model, effects } = this.learner.demand;
    const state = this.state();
    const rates = cancellations.isEmpty ? market.cancellation : cancellations.rates(market.cancellation);
    const expectation = new Expectation(this.foreseen, model, state, new Survival(market, rates));
    const offers = effects.atFaresMet(this.offers.observation, state);
    const estimate = market.demand.volume.map((_, slice) => this.hindsight(index.lastDay(slice)));
    const cells = new Float64Array(offers.open.length);
    model.expect(state, offers, cells);
    index.compareWith(expectation.rates, expectation.totals(cells).booked, estimate);
    return (this.cached = { expectation, offers, estimate, unseen: this.unseenSlices() });
  }

  /** The part of a day's factor that the estimator allows for, and the indices do not. */
  private hindsight(day?: number): number {
    if (day === undefined) return 1;
    return calendarFactor(this.market.calendar, day) / calendarFactor(this.foreseen.calendar, day);
  }

  /** No more turn up than the seats, unless more have before or are on hand, or the seats are only assumed. */
  private most({ capacity, onHand }: DepartureInput): number {
    if (capacity === this.market.assumedCapacity) return Infinity;
    return Math.max(Math.round(capacity * this.fullestLoad), sum(onHand));
  }
}
