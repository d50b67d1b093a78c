/*
 * Two runs share their customers wherever they have the same seed, and a market and a volume of the same names: random
 * numbers depend on nothing else. Their differences are then paired by replication, as those within one run are.
 */
import { canonical } from '../engine/support/canonical.js';
import { InputError } from '../engine/support/input-error.js';
import { LIMITS } from '../engine/support/limits.js';
import { counted } from '../engine/support/text.js';
import type { SimulationRow } from './row.js';
import { type Interval, pairedDifference, unpairedDifference } from './statistics/intervals.js';
import {
  COMPETITION_MEASURES,
  eachMeasure,
  type EstimatorFigures,
  estimatorFigures,
  meanOf,
  type Measure,
  type MeasureName,
  pairsOf,
} from './statistics/measures.js';
import { pairedSamples, type Sample, samplesOf } from './statistics/samples.js';
import type { Study } from './study-fields.js';
import { MOST_COMPARED_PARTS, pooledScopes } from './summary.js';
import { type Swept, sweepsOf } from './sweep-settings.js';

export interface FinishedRun {
  study: Study;
  rows: readonly SimulationRow[];
}

/** A measure of the second run minus that of the first. Null where either lacks it. */
export interface RunDifference extends Record<MeasureName, Interval | null>, EstimatorFigures {
  /** Of the second run. */
  estimator: string;
  /** Of the first. */
  baseline: string;
  /** A name, or "all" in a pooled row. */
  market: string;
  volume: string;
  /** Where either run has a sweep: the value of each setting in the second run and in the first, or null if it is not swept there. */
  swept?: Swept['swept'];
  baselineSwept?: Swept['swept'];
  /** Per departure. */
  revenue: Interval | null;
  expectedRevenue: Interval | null;
  loadFactor: Interval | null;
  /** Only in competitions. */
  rivalRevenue?: Interval | null;
}

/**
 * The second of two runs minus the first.
 *
 * @example
 * const { paired, changed, differences }: Comparison = await compare(before, after);
 */
export interface Comparison {
  /** Whether the runs share their customers. */
  paired: boolean;
  /** The fields in which the two studies differ. */
  changed: string[];
  differences: RunDifference[];
}

type Notify = (notice: string) => void;

const cellName = ([{ market, volume }]: Sample['cells'][number]): string => JSON.stringify([market, volume]);

/** For each estimator its samples, at points that have a place for each of the `settings`. */
function samplesOver({ study, rows }: FinishedRun, settings: readonly string[]): Sample[][] {
  const own = sweepsOf(study).map(({ setting }) => setting);
  return samplesOf(rows).map((samples) =>
    samples.map((sample) => ({
      ...sample,
      point: settings.map((setting) => sample.point[own.indexOf(setting)] ?? null),
    })),
  );
}

/** Estimators of the same label, or where there are none, each of the second run with each of the first. */
function matchEstimators([first, second]: Sample[][][], notify: Notify): Sample[][][] {
  const all = second.flatMap((own) => first.map((baseline) => [own, baseline]));
  const alike = all.filter(([[own], [baseline]]) => own.estimator === baseline.estimator);
  if (alike.length === 0) return all;
  const lone = [...first, ...second].filter((samples) => !alike.flat().includes(samples));
  if (lone.length > 0)
    notify(`Left out, since only one run has them: ${lone.map(([{ estimator }]) => estimator).join(', ')}.`);
  return alike;
}

/** The names of the markets and volumes that both runs have. Empty for two runs of one each, which are compared as they are. */
function sharedCells(first: Sample, second: Sample, notify: Notify): string[] {
  const [before, after] = [first, second].map(({ cells }) => cells.map(cellName));
  const known = new Set(before);
  const shared = after.filter((name) => known.has(name));
  const left = before.length + after.length - 2 * shared.length;
  if (shared.length === 0 && left > 2)
    throw new InputError(
      'The runs have no market and volume of the same names, so there is nothing to compare',
    );
  if (shared.length > 0 && left > 0)
    notify(`Left out ${counted(left, 'combination')} of market and volume that only one run has.`);
  return shared;
}

function figuresOf(cells: Sample['cells'], baseline: Sample['cells'], paired: boolean) {
  const subtract = paired ? pairedDifference : unpairedDifference;
  const difference = (measure: Measure): Interval | null =>
    subtract(pairsOf(cells, measure), pairsOf(baseline, measure));
  const competes = Boolean(cells[0][0].airlines);
  return {
    ...eachMeasure(difference),
    revenue: difference(competes ? COMPETITION_MEASURES.revenue : meanOf(({ revenue }) => revenue)),
    expectedRevenue: difference(
      meanOf(({ expectedRevenue, airlines }) => (airlines ? null : expectedRevenue)),
    ),
    loadFactor: difference(meanOf(({ loadFactor }) => loadFactor)),
    ...(competes && { rivalRevenue: difference(COMPETITION_MEASURES.rivalRevenue) }),
    ...estimatorFigures([cells, baseline].flat(2), difference),
  };
}

export function compareRuns(first: FinishedRun, second: FinishedRun, notify: Notify): Comparison {
  const studies = [first.study, second.study];
  const settings = [...new Set(studies.flatMap(sweepsOf).map(({ setting }) => setting))];
  const samples = [first, second].map((run) => samplesOver(run, settings));
  const shared = sharedCells(samples[0][0][0], samples[1][0][0], notify);
  const paired = first.study.seed === second.study.seed && shared.length > 0;
  const replications = paired ? Math.min(...studies.map((study) => study.replications)) : Infinity;
  if (!paired)
    notify(
      'The runs differ in their seed or their names of market and volume, so they do not share their customers, and the intervals are wider for it.',
    );
  else if (first.study.replications !== second.study.replications)
    notify(`Compared on the first ${counted(replications, 'replication')}, which both runs have.`);

  function narrowed(sample: Sample): Sample {
    const byName = new Map(sample.cells.map((cell) => [cellName(cell), cell.slice(0, replications)]));
    return shared.length > 0 ? { ...sample, cells: shared.map((name) => byName.get(name)!) } : sample;
  }
  const pairs: Sample[][] = [];
  for (const [own, baseline] of matchEstimators(samples, notify)) {
    for (const pair of pairedSamples(own, baseline)) pairs.push(pair);
    if (pairs.length > LIMITS.comparedPairs)
      throw new InputError(
        `The runs' estimators and swept values make more than ${LIMITS.comparedPairs} pairs`,
      );
  }
  if (pairs.length === 0)
    throw new InputError('The runs have no swept value in common, so there is nothing to compare');

  const scopes = pooledScopes(narrowed(pairs[0][0]), MOST_COMPARED_PARTS);
  const named = ({ point }: Sample) =>
    Object.fromEntries(settings.map((setting, at) => [setting, point[at]]));
  const fields = Object.keys({ ...first.study, ...second.study }) as (keyof Study)[];
  return {
    paired,
    changed: fields.filter(
      (field) => field !== 'name' && canonical(first.study[field]) !== canonical(second.study[field]),
    ),
    differences: pairs.flatMap((pair) => {
      const [own, baseline] = pair.map(narrowed);
      return scopes.map(({ market, volume, of }) => ({
        estimator: own.estimator,
        baseline: baseline.estimator,
        market,
        volume,
        ...(settings.length > 0 && { swept: named(own), baselineSwept: named(baseline) }),
        ...figuresOf(of(own), of(baseline), paired),
      }));
    }),
  };
}
