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
import { isWorldSetting } from '../sweep-settings.js';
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
  /** One for each swept value, or one alone. */
  samples: Sample[];
  /** At the sweep's last value, which is what a figure shows unless it runs over the sweep. */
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
  /** The setting of a sweep, if it is an estimator's option. */
  sweptOption: string | null;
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
  const { sweep } = summary.study;
  return {
    ...summary,
    contenders,
    drawn: contenders.slice(0, MOST_DRAWN.estimators),
    byRevenue: contenders.toSorted((a, b) => gap(a) - gap(b)),
    baseline: contenders.find(({ name }) => name === 'ukf') ?? contenders[0],
    parts: { market: partsBy('market', sample), volume: partsBy('volume', sample) },
    sweptOption: sweep && !isWorldSetting(sweep.setting) ? sweep.setting : null,
  };
}

export const differenceOf = (own: Contender, baseline: Contender, measure: MeasureName): Interval | null =>
  measuredDifference(own.sample.cells, baseline.sample.cells, measures[measure]);
