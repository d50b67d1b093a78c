import type { SimulationRow } from '../row.js';
import { type Point, pointOf } from '../sweep-settings.js';
import { type Cells, cellsOf, groupBy } from './measures.js';

/** The simulations of one estimator at one point of the sweep. */
export interface Sample {
  estimator: string;
  point: Point;
  cells: Cells;
}

/** Past this many estimators, there are too many pairs to compare them all. */
const MOST_PAIRED = 12;

export const inPlanOrder = (rows: readonly SimulationRow[]): SimulationRow[] =>
  rows.toSorted((a, b) => a.index - b.index);

/** For each estimator, its sample at each point of the sweep. */
export const samplesOf = (rows: readonly SimulationRow[]): Sample[][] =>
  groupBy(inPlanOrder(rows), ({ estimator }) => estimator).map((own) =>
    groupBy(own, pointOf).map((group) => ({
      estimator: group[0].estimator,
      point: pointOf(group[0]),
      cells: cellsOf(group),
    })),
  );

/** Two estimators' samples wherever they agree on the settings that both have. So one sample may stand in many pairs. */
export function pairedSamples(own: readonly Sample[], baseline: readonly Sample[]): Sample[][] {
  const shared = ({ point }: Sample): Point =>
    point.filter((_, at) => own[0].point[at] !== null && baseline[0].point[at] !== null);
  const partners = new Map(
    groupBy(baseline, shared).map((group) => [JSON.stringify(shared(group[0])), group]),
  );
  return own.flatMap((sample) =>
    (partners.get(JSON.stringify(shared(sample))) ?? []).map((partner) => [sample, partner]),
  );
}

/** Each of an estimator's samples with those that differ from it in one setting alone, which they have at its first value. */
export function pairedWithFirstValues(samples: readonly Sample[]): Sample[][] {
  const byPoint = new Map(samples.map((sample) => [JSON.stringify(sample.point), sample]));
  return samples.flatMap((sample) =>
    samples[0].point.flatMap((first, at) => {
      const baseline = byPoint.get(JSON.stringify(sample.point.with(at, first)));
      return baseline && baseline !== sample ? [[sample, baseline]] : [];
    }),
  );
}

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
