import type { SimulationRow } from '../row.js';
import type { SweepValue } from '../sweep-settings.js';
import { type Cells, cellsOf, groupBy } from './measures.js';

/** The simulations of one estimator at one swept value. */
export interface Sample {
  estimator: string;
  /** Null without a sweep, and for an estimator that does not have the swept option. */
  sweep: SweepValue | null;
  cells: Cells;
}

/** Past this many estimators, there are too many pairs to compare them all. */
const MOST_PAIRED = 12;

export const inPlanOrder = (rows: readonly SimulationRow[]): SimulationRow[] =>
  rows.toSorted((a, b) => a.index - b.index);

/** For each estimator, its sample at each swept value. */
export const samplesOf = (rows: readonly SimulationRow[]): Sample[][] =>
  groupBy(inPlanOrder(rows), ({ estimator }) => estimator).map((own) =>
    groupBy(own, ({ sweep }) => sweep).map((group) => ({
      estimator: group[0].estimator,
      sweep: group[0].sweep,
      cells: cellsOf(group),
    })),
  );

/** Two estimators' samples at each swept value. One without the swept option has a single sample, for every value. */
export const pairedSamples = (own: readonly Sample[], baseline: readonly Sample[]): Sample[][] =>
  Array.from({ length: Math.max(own.length, baseline.length) }, (_, place) =>
    [own, baseline].map((samples) => samples[place] ?? samples[0]),
  );

/** Each estimator with every earlier one as its baseline, or, of very many, with the first. */
export const pairings = <T>(estimators: readonly T[]): (readonly [estimator: T, baseline: T])[] =>
  estimators.flatMap((estimator, index) =>
    estimators
      .slice(0, estimators.length > MOST_PAIRED ? Math.min(1, index) : index)
      .map((baseline) => [estimator, baseline] as const),
  );

/** Picks the same cells from any sample of a run. */
export type Selection = (sample: Sample) => Cells;

export const allCells: Selection = ({ cells }) => cells;

/** The cells of one market or one volume. */
export interface Part {
  name: string;
  of: Selection;
}

export const partsBy = (field: 'market' | 'volume', { cells }: Sample): Part[] =>
  groupBy([...cells.keys()], (place) => cells[place][0][field]).map((places) => ({
    name: cells[places[0]][0][field],
    of: (sample) => places.map((place) => sample.cells[place]),
  }));
