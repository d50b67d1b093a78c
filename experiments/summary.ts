import { VERSION } from '../engine/support/version.js';
import { type AirlineResult, airlineResults } from './competition/results.js';
import { FORMAT_VERSION, type SimulationRow } from './row.js';
import { average, type Interval } from './statistics/intervals.js';
import { resultsBySize, type SizeResult } from './statistics/market-sizes.js';
import {
  COMPETITION_MEASURES,
  eachMeasure,
  type EstimatorFigures,
  estimatorFigures,
  measured,
  measuredDifference,
  measuredMean,
  SEAT_MEASURES,
  type Cells,
  type Measure,
} from './statistics/measures.js';
import {
  allCells,
  inPlanOrder,
  pairedSamples,
  pairedWithFirstValues,
  pairings,
  partsBy,
  type Sample,
  samplesOf,
  type Selection,
} from './statistics/samples.js';
import { POOLED } from './study-checks.js';
import type { Study } from './study-fields.js';
import { type Swept, sweptAt } from './sweep-settings.js';

interface Measured extends Swept, EstimatorFigures {
  estimator: string;
  /** A name, or "all" in a pooled row. */
  market: string;
  volume: string;
  /** Null for an estimator without one, and where there is no error to compare with. */
  efficiency: Interval | null;
  /** Null where not even a perfect forecast earns anything. */
  revenueGapPercent: Interval | null;
  expectedRevenueGapPercent: Interval | null;
  /** Only in a competition, where the three above are null: a departure's revenue of the first airline. */
  revenue?: Interval | null;
  /** Likewise, the mean of the other airlines. Null without any. */
  rivalRevenue?: Interval | null;
}

/**
 * The measures of one estimator, in one market and volume or pooled over them.
 *
 * @example
 * const isPooled = ({ market, volume }: Result) => market === 'all' && volume === 'all';
 */
export interface Result extends Measured {
  loadFactor: number;
  /** Per departure, over those of the markets that have cancellations. Missing where there are none. */
  deniedBoardings?: Interval;
  emptySeats?: Interval;
  coverage: number | null;
  effectiveSampleSize: number | null;
  resamplings: number | null;
}

/** The estimator's measures minus the baseline's, paired by replication. */
export interface Difference extends Measured {
  /** Another estimator, or the same one with one swept setting at its first value. */
  baseline: string;
  baselineSweep?: Swept['sweep'];
  baselineSwept?: Swept['swept'];
}

export interface Provenance {
  version: string;
  /** Joined by " + " when the simulations ran on several. */
  backend: string;
  device: string;
  /** Wall time, over all sittings of a run that was resumed or grown. */
  seconds: number;
  simulations: number;
}

/**
 * A run's results, as in its summary.json.
 *
 * @example
 * const { results, differences }: Summary = (await runStudy('quick')).summary;
 */
export interface Summary {
  formatVersion: number;
  study: Study;
  provenance: Provenance;
  results: Result[];
  differences: Difference[];
  /** Only in a study of networks. */
  sizes?: SizeResult[];
  /** Only in a study of competitions. */
  airlines?: AirlineResult[];
}

/** The cells that one row of the summary pools. */
interface Scope {
  market: string;
  volume: string;
  of: Selection;
}

/** Past this many markets or volumes, pairs of estimators would multiply the size of the summary. */
export const MOST_COMPARED_PARTS = 12;

/** Everything, each volume and each market; neither where there are more than `most`. */
export function pooledScopes(sample: Sample, most = Infinity): Scope[] {
  const [volumes, markets] = [partsBy('volume', sample), partsBy('market', sample)].map((parts) =>
    parts.length > most ? [] : parts,
  );
  return [
    { market: POOLED, volume: POOLED, of: allCells },
    ...volumes.map(({ name, of }) => ({ market: POOLED, volume: name, of })),
    ...markets.map(({ name, of }) => ({ market: name, volume: POOLED, of })),
  ];
}

const cellScopes = (sample: Sample): Scope[] =>
  sample.cells.map(([{ market, volume }], place) => ({ market, volume, of: ({ cells }) => [cells[place]] }));

function seatsOf(cells: Cells): Pick<Result, keyof typeof SEAT_MEASURES> {
  const deniedBoardings = measuredMean(cells, SEAT_MEASURES.deniedBoardings);
  const emptySeats = measuredMean(cells, SEAT_MEASURES.emptySeats);
  return deniedBoardings && emptySeats ? { deniedBoardings, emptySeats } : {};
}

const revenuesOf = ({ competitions }: Study, figure: (measure: Measure) => Interval | null) =>
  competitions && {
    revenue: figure(COMPETITION_MEASURES.revenue),
    rivalRevenue: figure(COMPETITION_MEASURES.rivalRevenue),
  };

function resultOf(study: Study, sample: Sample, { market, volume, of }: Scope): Result {
  const cells = of(sample);
  const rows = cells.flat();
  const meanOf = (field: 'coverage' | 'effectiveSampleSize' | 'resamplings'): number | null =>
    rows[0][field] === null ? null : average(rows.map((row) => row[field] ?? 0));
  return {
    estimator: sample.estimator,
    market,
    volume,
    ...sweptAt(study, sample.point),
    ...eachMeasure((measure) => measured(cells, measure)),
    ...revenuesOf(study, (measure) => measured(cells, measure)),
    loadFactor: average(rows.map(({ loadFactor }) => loadFactor)),
    ...seatsOf(cells),
    coverage: meanOf('coverage'),
    effectiveSampleSize: meanOf('effectiveSampleSize'),
    resamplings: meanOf('resamplings'),
    ...estimatorFigures(rows, (measure) => measured(cells, measure)),
  };
}

function differenceOf(study: Study, [sample, baseline]: Sample[], { market, volume, of }: Scope): Difference {
  const { sweep: baselineSweep, swept: baselineSwept } = sweptAt(study, baseline.point);
  const difference = (measure: Measure): Interval | null =>
    measuredDifference(of(sample), of(baseline), measure);
  return {
    estimator: sample.estimator,
    baseline: baseline.estimator,
    market,
    volume,
    ...sweptAt(study, sample.point),
    ...(study.sweep && { baselineSweep }),
    ...(baselineSwept && { baselineSwept }),
    ...eachMeasure(difference),
    ...revenuesOf(study, difference),
    ...estimatorFigures([of(sample), of(baseline)].flat(2), difference),
  };
}

/** Estimators against each other at each swept value, and then each against itself at the first value. */
const comparisons = (estimators: readonly Sample[][]): Sample[][] => [
  ...pairings(estimators).flatMap(([own, baseline]) => pairedSamples(own, baseline)),
  ...estimators.flatMap(pairedWithFirstValues),
];

/** The order in which the rows arrived makes no difference. */
export function summarize(
  study: Study,
  rows: readonly SimulationRow[],
  seconds: number,
  version = VERSION,
): Summary {
  const ordered = inPlanOrder(rows);
  const estimators = samplesOf(ordered);
  const [[first]] = estimators;
  const scopes = [...pooledScopes(first), ...cellScopes(first)];
  const compared = pooledScopes(first, MOST_COMPARED_PARTS);
  const all = (field: 'backend' | 'device'): string =>
    [...new Set(ordered.map((row) => row[field]))].join(' + ');
  return {
    formatVersion: FORMAT_VERSION,
    study,
    provenance: {
      version,
      backend: all('backend'),
      device: all('device'),
      seconds,
      simulations: rows.length,
    },
    results: estimators.flat().flatMap((sample) => scopes.map((scope) => resultOf(study, sample, scope))),
    differences: comparisons(estimators).flatMap((pair) =>
      compared.map((scope) => differenceOf(study, pair, scope)),
    ),
    ...(study.networks && { sizes: resultsBySize(estimators, study) }),
    ...(study.competitions && { airlines: airlineResults(study, estimators.flat()) }),
  };
}
