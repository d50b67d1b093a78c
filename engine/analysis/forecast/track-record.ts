import type { Market } from '../../model/market-fields.js';
import { Errors, type Range } from './errors.js';
import { FEATURES, type Features } from './features.js';
import type { Position } from './position.js';
import { priorsFor } from './priors.js';
import { HorizonRegression } from './regression.js';
import type { ForecastSettings } from './settings.js';
import type { Variance } from './variance.js';

/** Where next to nothing is expected, one booking must not count as an error without bounds. */
const LEAST_VARIANCE = 0.25;
/** A linear sum of features can fall below 0, so an index is kept to at least this share of its level. */
const LEAST_INDEX = 0.1;

/** A departure that is to be forecast. Each array is by slice. */
export interface Question {
  position: Position;
  levels: number[];
  features: Features[];
  /** The bookings that will turn up: of those on hand, and of those to come under the usual offers at an index of 1. */
  staying: number;
  coming: number[];
  demandFactor: number;
  /** No more than these turn up. */
  most: number;
  varianceOf(indices: readonly number[]): Variance;
}

export interface Prediction extends Omit<Question, 'varianceOf'> {
  indices: number[];
  /** The bookings to come, times the share by which the departure is busier than those that had the usual offers. */
  pressure: number;
  mean: number;
  variance: Variance;
}

const sdOf = ({ variance }: Prediction): number =>
  Math.sqrt(variance.noise + variance.level + LEAST_VARIANCE);

function dot(a: readonly number[], b: readonly number[], first = 0): number {
  let total = 0;
  for (let at = first; at < a.length; at++) total += a[at] * b[at];
  return total;
}

/** Up to `most` of the slices' opening edges, evenly spread, with the first and the last. */
function keptEdges(slices: number, most: number): number[] {
  const count = Math.min(slices, most);
  return Array.from({ length: count }, (_, at) => Math.round((at * (slices - 1)) / (count - 1 || 1)));
}

/** What past forecasts have taught: the weights of the features, how the offers follow demand, and the errors. */
export class TrackRecord {
  private readonly edges: number[];
  private readonly days: number[];
  private readonly demand: HorizonRegression;
  private readonly closures: HorizonRegression;
  /** [horizon] */
  private readonly errors: Errors[];
  /** The mean outcome of the departures that had the usual offers. Undefined until one has flown. */
  private usualOutcome?: number;

  constructor(
    market: Market,
    private readonly settings: ForecastSettings,
  ) {
    const weights = priorsFor(market, settings);
    this.edges = keptEdges(market.sliceEdges.length - 1, settings.horizons);
    this.days = this.edges.map((edge) => market.sliceEdges[edge]);
    this.demand = new HorizonRegression(
      FEATURES.map((name) => weights[name]),
      this.days,
      settings,
    );
    this.closures = new HorizonRegression([settings.closures], this.days, settings);
    this.errors = this.edges.reduceRight<Errors[]>(
      (later) => [new Errors(settings.keptErrors, later[0]), ...later],
      [],
    );
  }

  /** Before the first departure has flown, the last slices are known from the market alone, and no record is kept. */
  isKeptAt(edge: number): boolean {
    return this.usualOutcome !== undefined && this.edges.includes(edge);
  }

  predict({ varianceOf, ...question }: Question): Prediction {
    const { position, levels, features, staying, coming, demandFactor, most } = question;
    // Until a departure has flown, there is no usual course for one to stand out from.
    const weights = this.usualOutcome === undefined ? [] : this.demand.weights(position.daysLeft);
    const indices = levels.map((level, slice) => {
      let index = level;
      for (let at = 0; slice >= position.slice && at < weights.length; at++)
        index += weights[at] * features[slice][at];
      return demandFactor * Math.max(LEAST_INDEX * level, index);
    });
    const toCome = dot(coming, indices);
    const total = staying + toCome;
    const { usualOutcome = total } = this;
    const pressure = (toCome * (total - usualOutcome)) / (total + 1);
    const [response] = this.closures.weights(position.daysLeft);
    const mean = Math.min(most, Math.max(staying, total + response * pressure));
    return { ...question, indices, pressure, mean, variance: varianceOf(indices) };
  }

  /**
   * A departure has flown.
   *
   * @param forecasts Each `offered` is the prediction's `coming` under the offers that the departure went on to have.
   */
  settle(outcome: number, forecasts: readonly { prediction: Prediction; offered: number[] }[]): void {
    for (const { prediction, offered } of forecasts) {
      const { position, levels, features, indices, staying, coming, pressure, mean } = prediction;
      const { slice: first } = position;
      const horizon = this.edges.indexOf(first);
      const sd = sdOf(prediction);
      const usual = sd * this.errors[horizon].meanSize();
      const precision = 1 / (usual * Math.max(usual, Math.abs(outcome - mean)));
      const totals = FEATURES.map((_, at) => {
        let total = 0;
        for (let slice = first; slice < offered.length; slice++)
          total += offered[slice] * features[slice][at];
        return total;
      });
      this.demand.add(horizon, totals, outcome - staying - dot(offered, levels, first), precision);
      this.closures.add(horizon, [pressure], dot(offered, indices, first) - dot(coming, indices), precision);
      this.errors[horizon].add((outcome - mean) / sd);
    }
    const { usualOutcome = outcome } = this;
    this.usualOutcome = usualOutcome + this.settings.offersWeight * (outcome - usualOutcome);
  }

  /** The range that should hold 95% of outcomes. */
  interval(prediction: Prediction): Range {
    const end = (side: 0 | 1): number =>
      prediction.mean + sdOf(prediction) * this.between(prediction, (errors) => errors.range()[side]);
    return [end(0), end(1)];
  }

  /** As a share of the demand to come. Past errors beyond the noise of the counts are put down to the demand. */
  levelSd(prediction: Prediction): number {
    const { variance, coming, indices } = prediction;
    const sd = sdOf(prediction) * this.between(prediction, (errors) => errors.sd());
    const level = Math.max(variance.level / 4, sd * sd - variance.noise - LEAST_VARIANCE);
    return Math.min(1, Math.sqrt(level) / (dot(coming, indices) || 1));
  }

  /** A figure of the errors at the two nearest horizons, with a straight line between them. */
  private between({ position: { daysLeft } }: Prediction, figure: (errors: Errors) => number): number {
    const { days, errors } = this;
    const near = days.findIndex((each) => each <= daysLeft);
    if (near <= 0) return figure(errors.at(near)!);
    const share = (daysLeft - days[near]) / (days[near - 1] - days[near]);
    return share * figure(errors[near - 1]) + (1 - share) * figure(errors[near]);
  }
}
