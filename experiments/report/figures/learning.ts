import { sum } from '../../../engine/support/sum.js';
import { INK } from '../drawing/colours.js';
import { drawSvg } from '../drawing/svg.js';
import type { ArrangedRun } from '../run.js';
import { curveMark, overDepartures, pooledCurve, total, valuesOf } from './departures.js';
import { columnsFor, type Figure, figureOf } from './figure.js';

/** Panels share a scale until one peaks this many times as high as another. */
const WIDEST_SHARED = 5;

export function learningFigure({ study, drawn }: ArrangedRun): Figure | null {
  const learners = drawn
    .map(({ name, colour, sample: { cells } }) => {
      // In units of each cell's own bound, so that large markets do not outweigh small ones.
      const [bound, error] = (['bound', 'squaredError'] as const).map((curve) =>
        pooledCurve(cells, study, (cell) => {
          const unit = sum(cell.map((row) => row.bound ?? 0));
          return total(cell, curve).map((value) => value / unit);
        }),
      );
      return { name, colour, bound, error, peak: Math.max(...valuesOf([bound, error])) };
    })
    .filter(({ error }) => error.length > 0);
  if (learners.length === 0) return null;
  const peaks = learners.map(({ peak }) => peak);
  const shared = Math.max(...peaks) <= WIDEST_SHARED * Math.min(...peaks);
  const panels = learners.map(({ name, colour, bound, error, peak }) => {
    const marks = [
      curveMark(bound, { stroke: INK, strokeWidth: 1, strokeDasharray: '4 3' }),
      curveMark(error, { stroke: colour, strokeWidth: 2 }),
    ];
    const y = { label: 'Squared error, × bound', domain: [0, shared ? Math.max(...peaks) : peak] };
    return { title: name, plot: overDepartures(study, y, marks, 200) };
  });
  return figureOf(
    'learning',
    `Learning curves: each estimator's squared error (solid) and the bound for what it saw (dashed), in units of the bound's mean after the shaded burn-in.${shared ? '' : ' Each panel has its own scale.'}`,
    (description) => drawSvg(description, panels, { columns: columnsFor(panels.length) }),
  );
}
