import type { Checkpoint } from '../../kernels/checkpoint.js';
import type { Sales } from '../../kernels/flights.js';
import type { Bound } from '../inference/bound/bound.js';
import type { Estimator } from '../inference/estimator.js';
import { collapseWarning } from '../inference/particles/collapse.js';
import { toRows } from '../model/block.js';
import type { Demand } from '../model/demand/demand.js';
import { NORMAL_95 } from '../support/normal.js';
import type { Outcome } from './outcome.js';
import type { Schedule } from './scenario.js';

const CURVE_POINTS = 100;

/** Curves are for drawing, and five digits keep a stored row small. */
const rounded = (value: number): number => Number(value.toPrecision(5));

/** One figure per departure: its mean after the burn-in, and its curve. */
export class Series {
  private sum = 0;
  private readonly bins: Float64Array;

  constructor(
    private readonly schedule: Schedule,
    readonly every = Math.ceil(schedule.departures / CURVE_POINTS),
  ) {
    this.bins = new Float64Array(Math.ceil(schedule.departures / every));
  }

  add(departure: number, value: number): void {
    this.bins[Math.floor(departure / this.every)] += value;
    if (departure >= this.schedule.burnIn) this.sum += value;
  }

  checkpoint(checkpoint: Checkpoint): void {
    this.sum = checkpoint.value(this.sum);
    checkpoint.arrays(this.bins);
  }

  get mean(): number {
    return this.sum / (this.schedule.departures - this.schedule.burnIn);
  }

  get curve(): number[] {
    const { every, schedule } = this;
    return Array.from(this.bins, (sum, bin) =>
      rounded(sum / Math.min(every, schedule.departures - bin * every)),
    );
  }
}

const SERIES = [
  'bound',
  'squaredError',
  'revenue',
  'perfectRevenue',
  'expectedRevenue',
  'perfectExpectedRevenue',
  'seatsSold',
  'deniedBoardings',
  'coverage',
  'effectiveSize',
  'logLikelihood',
] as const;

export type Forecast = Pick<Estimator, 'estimate' | 'variances' | 'health' | 'measures'>;

/** The measures of one simulation. */
export class Measures {
  private readonly series: Record<(typeof SERIES)[number], Series>;
  private readonly groups: {
    name: string;
    start: number;
    end: number;
    bound: Series;
    squaredError: Series;
  }[];
  private readonly own = new Map<string, Series>();
  private hasLikelihood = false;
  private readonly boundVariances: Float64Array;
  private readonly variances: Float64Array;

  constructor(
    private readonly demand: Demand,
    private readonly schedule: Schedule,
    private readonly estimator: Forecast,
    private readonly bound: Bound | null,
  ) {
    this.series = Object.fromEntries(
      SERIES.map((name) => [name, new Series(schedule)]),
    ) as Measures['series'];
    this.groups = (bound ? demand.model.groups : []).map(({ name, start, end }) => ({
      name,
      start,
      end,
      bound: new Series(schedule),
      squaredError: new Series(schedule),
    }));
    this.boundVariances = new Float64Array(demand.model.size);
    this.variances = new Float64Array(demand.model.size);
  }

  add(
    departure: number,
    truth: Float64Array,
    sales: Sales,
    perfect: Sales,
    logLikelihood: number | null,
  ): void {
    const { series } = this;
    series.logLikelihood.add(departure, logLikelihood ?? 0);
    this.hasLikelihood = logLikelihood !== null;
    series.revenue.add(departure, sales.revenue);
    series.perfectRevenue.add(departure, perfect.revenue);
    series.expectedRevenue.add(departure, sales.expectedRevenue);
    series.perfectExpectedRevenue.add(departure, perfect.expectedRevenue);
    series.seatsSold.add(departure, sales.seatsSold);
    series.deniedBoardings.add(departure, sales.deniedBoardings);
    series.effectiveSize.add(departure, this.estimator.health?.effectiveSize ?? 0);
    for (const [name, value] of Object.entries(this.estimator.measures?.() ?? {}))
      this.ownSeries(name).add(departure, value);
    if (!this.bound) return;
    this.bound.variances(this.boundVariances);
    this.addAccuracy(departure, truth);
    if (this.estimator.variances) series.coverage.add(departure, this.coverage(truth));
  }

  checkpoint(checkpoint: Checkpoint): void {
    const ofGroups = this.groups.flatMap(({ bound, squaredError }) => [bound, squaredError]);
    for (const series of [...Object.values(this.series), ...ofGroups]) series.checkpoint(checkpoint);
    for (const name of checkpoint.value([...this.own.keys()])) this.ownSeries(name).checkpoint(checkpoint);
    this.hasLikelihood = checkpoint.value(this.hasLikelihood);
  }

  outcome(estimatorSeconds: number, lastFlight: Sales | null): Outcome {
    const { series, bound, estimator } = this;
    const { capacity, cancellation } = this.demand.market;
    return {
      bound: bound && series.bound.mean,
      squaredError: bound && series.squaredError.mean,
      revenue: series.revenue.mean,
      perfectRevenue: series.perfectRevenue.mean,
      expectedRevenue: series.expectedRevenue.mean,
      perfectExpectedRevenue: series.perfectExpectedRevenue.mean,
      loadFactor: series.seatsSold.mean / capacity,
      ...(cancellation && {
        deniedBoardings: series.deniedBoardings.mean,
        emptySeats: capacity - series.seatsSold.mean,
      }),
      groups: Object.fromEntries(
        this.groups.map((group) => [
          group.name,
          { bound: group.bound.mean, squaredError: group.squaredError.mean },
        ]),
      ),
      coverage: bound && estimator.variances ? series.coverage.mean : null,
      effectiveSampleSize: estimator.health ? series.effectiveSize.mean : null,
      resamplings: estimator.health?.resamplings ?? null,
      ...(this.hasLikelihood && { logLikelihood: series.logLikelihood.mean }),
      ...(this.own.size > 0 && {
        own: Object.fromEntries([...this.own].map(([name, { mean }]) => [name, mean])),
      }),
      ...(collapseWarning(estimator) && { collapsed: true }),
      estimatorSeconds,
      curves: {
        every: series.revenue.every,
        bound: bound ? series.bound.curve : [],
        squaredError: bound ? series.squaredError.curve : [],
        revenue: series.revenue.curve,
        perfectRevenue: series.perfectRevenue.curve,
        seatsSold: series.seatsSold.curve,
      },
      ...(lastFlight && { flight: this.describe(lastFlight) }),
    };
  }

  private ownSeries(name: string): Series {
    if (!this.own.has(name)) this.own.set(name, new Series(this.schedule));
    return this.own.get(name)!;
  }

  private addAccuracy(departure: number, truth: Float64Array): void {
    const { estimate } = this.estimator;
    for (const group of this.groups) {
      let trace = 0;
      let squaredError = 0;
      for (let index = group.start; index < group.end; index++) {
        trace += this.boundVariances[index];
        squaredError += (estimate[index] - truth[index]) * (estimate[index] - truth[index]);
      }
      group.bound.add(departure, trace);
      group.squaredError.add(departure, squaredError);
      this.series.bound.add(departure, trace);
      this.series.squaredError.add(departure, squaredError);
    }
  }

  private coverage(truth: Float64Array): number {
    const { estimate } = this.estimator;
    let uncertain = 0;
    let covered = 0;
    this.estimator.variances?.(this.variances);
    for (let index = 0; index < truth.length; index++) {
      if (this.boundVariances[index] === 0) continue;
      uncertain++;
      if (Math.abs(estimate[index] - truth[index]) <= NORMAL_95 * Math.sqrt(this.variances[index])) covered++;
    }
    return uncertain > 0 ? covered / uncertain : 1;
  }

  private describe({ bookings, cancellations, open, openingBidPrice }: Sales): Outcome['flight'] {
    const net = bookings.map((count, cell) => count - cancellations[cell]);
    const { slices, classes } = this.demand.model;
    return {
      seatsSold: toRows(net, slices, classes).map((row) => row.reduce((sum, count) => sum + count)),
      bidPrices: Array.from(openingBidPrice, (price) => rounded(Math.max(0, price))),
      open: toRows(open.map(rounded), slices, classes),
    };
  }
}
