import type { SimulationRow } from '../row.js';
import { average, type Interval, pairedDifference, type Pairs, pooledRatio } from './intervals.js';

/** A measure is a ratio of two means over replications. This gives one replication's numerator and denominator. */
export type Measure = (row: SimulationRow) => readonly [number, number];

export const measures = {
  efficiency: ({ bound, squaredError }) => [bound ?? 0, squaredError ?? 0],
  revenueGapPercent: ({ revenue, perfectRevenue }) => [100 * (perfectRevenue - revenue), perfectRevenue],
  expectedRevenueGapPercent: ({ expectedRevenue, perfectExpectedRevenue }) => [
    100 * (perfectExpectedRevenue - expectedRevenue),
    perfectExpectedRevenue,
  ],
} satisfies Record<string, Measure>;

export type MeasureName = keyof typeof measures;

/** A plain mean as a measure. A figure that the estimator lacks gives no ratio. */
export const meanOf =
  (figure: (row: SimulationRow) => number | null): Measure =>
  (row) => {
    const value = figure(row);
    return value === null ? [0, 0] : [value, 1];
  };

/** Means per departure, which only markets with cancellations have. */
export const SEAT_MEASURES = {
  deniedBoardings: meanOf(({ deniedBoardings = null }) => deniedBoardings),
  emptySeats: meanOf(({ emptySeats = null }) => emptySeats),
};

export const rivalRevenueOf = ({ airlines = [] }: SimulationRow): number | null =>
  airlines.length > 1 ? average(airlines.slice(1).map(({ revenue }) => revenue)) : null;

/** Means per departure, which only a competition has: of the first airline, and the mean of the others. */
export const COMPETITION_MEASURES = {
  revenue: meanOf(({ airlines }) => airlines?.[0].revenue ?? null),
  rivalRevenue: meanOf(rivalRevenueOf),
};

/** Works out `figure` for each of the three measures. */
export const eachMeasure = <T>(figure: (measure: Measure) => T): Record<MeasureName, T> => ({
  efficiency: figure(measures.efficiency),
  revenueGapPercent: figure(measures.revenueGapPercent),
  expectedRevenueGapPercent: figure(measures.expectedRevenueGapPercent),
});

/** Groups in the order of their first members. */
export function groupBy<T>(items: readonly T[], key: (item: T) => unknown): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const name = JSON.stringify(key(item));
    const group = groups.get(name);
    if (group) group.push(item);
    else groups.set(name, [item]);
  }
  return [...groups.values()];
}

/** One estimator's rows at one swept value: a list for each market and volume, all in the order of the plan. */
export type Cells = readonly (readonly SimulationRow[])[];

export const cellsOf = (rows: readonly SimulationRow[]): Cells =>
  groupBy(rows, ({ market, volume }) => [market, volume]);

export const pairsOf = (cells: Cells, measure: Measure): Pairs[] =>
  cells.map((cell) =>
    Object.assign(cell.map(measure), { drawnFrom: cell[0].drawnElasticity && cell[0].market }),
  );

export function measured(cells: Cells, measure: Measure): Interval | null {
  const interval = pooledRatio(pairsOf(cells, measure));
  // The wide interval of a drawn truth is symmetric, but no efficiency or gap lies below 0 in the long run.
  const stops =
    cells.some(([row]) => row.drawnElasticity) && Object.values<Measure>(measures).includes(measure);
  return stops && interval?.low && interval.mean > 0
    ? { ...interval, low: Math.max(interval.low, 0) }
    : interval;
}

/** The mean of a count, over the cells that have it. Its interval stops at 0. */
export function measuredMean(cells: Cells, measure: Measure): Interval | null {
  const counted = cells.filter(([first]) => measure(first)[1] > 0);
  const interval = counted.length > 0 ? measured(counted, measure) : null;
  return interval && { ...interval, low: interval.low && Math.max(0, interval.low) };
}

/** Paired, because all estimators and all swept values meet the same random numbers in a replication. */
export const measuredDifference = (cells: Cells, baseline: Cells, measure: Measure): Interval | null =>
  pairedDifference(pairsOf(cells, measure), pairsOf(baseline, measure));

/** The measures that only some estimators have. */
export interface EstimatorFigures {
  /** Per departure: the predictive log-likelihood of the bookings, minus that under the true demand. 0 would be perfect. */
  logLikelihood?: Interval;
  /** What a user's own estimator reports. */
  own?: Record<string, Interval>;
}

export const logLikelihoodMeasure = meanOf(({ logLikelihood = null }) => logLikelihood);

/** Works out `figure` for each of those that all `rows` have. A run that grew may hold rows from before there was one. */
export function estimatorFigures(
  rows: readonly SimulationRow[],
  figure: (measure: Measure) => Interval | null,
): EstimatorFigures {
  const ofAll = (measure: Measure): Interval | null =>
    rows.every((row) => measure(row)[1] > 0) ? figure(measure) : null;
  const logLikelihood = ofAll(logLikelihoodMeasure);
  const own = Object.keys(rows[0].own ?? {}).flatMap((name) => {
    const interval = ofAll(meanOf((row) => (Object.hasOwn(row.own ?? {}, name) ? row.own![name] : null)));
    return interval ? [[name, interval] as const] : [];
  });
  return { ...(logLikelihood && { logLikelihood }), ...(own.length > 0 && { own: Object.fromEntries(own) }) };
}
