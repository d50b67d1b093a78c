import type { SimulationRow } from '../row.js';
import type { Interval } from '../statistics/intervals.js';
import {
  eachMeasure,
  measured,
  measuredDifference,
  type MeasureName,
  measures,
} from '../statistics/measures.js';
import { type Part, partsBy, type Sample, samplesOf } from '../statistics/samples.js';
import type { Study } from '../study-fields.js';
import type { Summary } from '../summary.js';
import { isWorldSetting, type Sweep, sweepsOf, type SweepValue } from '../sweep-settings.js';
import { type Look, looksOf } from './drawing/colours.js';
import { shorten } from './drawing/labels.js';

/** More would not be legible. summary.json has everything. */
export const MOST_DRAWN = { estimators: 24, panels: 12 };
const LONGEST_NAME = 76;

/** An estimator as a report shows it. */
export interface Contender extends Look {
  type: string;
  /** Its label, or its number and a part of a label that is too long. */
  name: string;
  /** One for each point of the sweep, or one alone. */
  samples: Sample[];
  /** With each swept setting at its last value, which is what a figure shows unless it runs over the sweep. */
  sample: Sample;
  pooled: Record<MeasureName, Interval | null>;
}

/** A finished run, arranged for its report. */
export interface ArrangedRun extends Summary {
  contenders: Contender[];
  /** The contenders that figures show. */
  drawn: Contender[];
  /** From the smallest expected revenue gap to the largest. */
  byRevenue: Contender[];
  /** Of paired differences. Not the run's winner, whose luck would make every difference look larger. */
  baseline: Contender;
  parts: Record<'market' | 'volume', Part[]>;
  sweeps: Sweep[];
  /** Whether the sweep is of one setting, and that an estimator's option. */
  sweepsOption: boolean;
}

function contendersOf({ estimators }: Study, rows: readonly SimulationRow[]): Contender[] {
  const looks = looksOf(estimators);
  return samplesOf(rows).map((samples, index) => {
    const { type, label } = estimators[index];
    const name = shorten(label, LONGEST_NAME);
    const sample = samples[samples.length - 1];
    return {
      ...looks[index],
      type,
      name: name === label ? name : `#${index + 1} ${name}`,
      samples,
      sample,
      pooled: eachMeasure((measure) => measured(sample.cells, measure)),
    };
  });
}

export function arrangeRun(summary: Summary, rows: readonly SimulationRow[]): ArrangedRun {
  const contenders = contendersOf(summary.study, rows);
  const gap = ({ pooled }: Contender): number => pooled.expectedRevenueGapPercent?.mean ?? 0;
  const [{ sample }] = contenders;
  const sweeps = sweepsOf(summary.study);
  return {
    ...summary,
    contenders,
    drawn: contenders.slice(0, MOST_DRAWN.estimators),
    byRevenue: contenders.toSorted((a, b) => gap(a) - gap(b)),
    baseline: contenders.find(({ name }) => name === 'ukf') ?? contenders[0],
    parts: { market: partsBy('market', sample), volume: partsBy('volume', sample) },
    sweeps,
    sweepsOption: sweeps.length === 1 && !isWorldSetting(sweeps[0].setting),
  };
}

/** Such as `drift at 4 and capacity at 120`. */
export const lastValues = (sweeps: readonly Sweep[]): string =>
  sweeps.map(({ setting, values }) => `${setting} at ${values.at(-1)}`).join(' and ');

/** The samples along the swept setting of this `axis`. The others are at their last values, or as `held` has them by axis. */
export const samplesAlong = (
  { samples, sample: last }: Contender,
  axis: number,
  held: Readonly<Record<number, SweepValue>> = {},
): Sample[] =>
  samples.filter(({ point }) =>
    point.every((value, at) => at === axis || value === null || value === (held[at] ?? last.point[at])),
  );

export const differenceOf = (own: Contender, baseline: Contender, measure: MeasureName): Interval | null =>
  measuredDifference(own.sample.cells, baseline.sample.cells, measures[measure]);
