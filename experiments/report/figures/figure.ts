import type { MeasureName } from '../../statistics/measures.js';
import type { Part } from '../../statistics/samples.js';
import type { Html } from '../drawing/html.js';
import { shorten } from '../drawing/labels.js';
import { type ArrangedRun, lastValues, MOST_DRAWN } from '../run.js';
import type { Quantity } from './axis.js';

export interface Figure {
  /** Of its file, so never a user's text. */
  name: string;
  caption: string;
  svg: Html;
}

/** In a study with a sweep, says in each caption that the figure is for the last values. */
export const atLastValue = (
  { sweeps }: Pick<ArrangedRun, 'sweeps'>,
  figures: (Figure | null)[],
): (Figure | null)[] =>
  figures.map((figure) =>
    figure && sweeps.length > 0
      ? { ...figure, caption: `${figure.caption} With ${lastValues(sweeps)}.` }
      : figure,
  );

/** Null when the run has nothing for `draw` to show. */
export function figureOf(
  name: string,
  caption: string,
  draw: (description: string) => Html | null,
): Figure | null {
  const svg = draw(caption);
  return svg && { name, caption, svg };
}

export const QUANTITIES = {
  efficiency: { label: 'Efficiency', reference: 1, linear: true },
  revenueGapPercent: { label: 'Revenue gap, %' },
  expectedRevenueGapPercent: { label: 'Expected gap, %' },
} satisfies Record<MeasureName, Quantity>;

export const DIFFERENCES = [
  { measure: 'efficiency', label: 'Difference in efficiency', reference: 0, linear: true },
  { measure: 'expectedRevenueGapPercent', label: 'Difference in gap, points', reference: 0 },
] as const;

export const SPLITS = ['volume', 'market'] as const;
export type Split = (typeof SPLITS)[number];

/** A titled panel for each market or each volume; none when there is only one, which the pooled figure shows. */
export function panelsBy(split: Split, { parts, study }: ArrangedRun): (Part & { title: string })[] {
  if (parts[split].length < 2) return [];
  return parts[split].slice(0, MOST_DRAWN.panels).map((part) => ({
    ...part,
    title: shorten(part.name, 60) + (split === 'volume' ? ` (× ${study.volumes[part.name]})` : ''),
  }));
}

/** Three panels to a row, or two where that fills the rows. */
export const columnsFor = (panels: number): number => (panels === 4 ? 2 : Math.min(3, panels));
