import * as Plot from '@observablehq/plot';
import type { Cells } from '../../statistics/measures.js';
import { allCells, type Selection } from '../../statistics/samples.js';
import type { Study } from '../../study-fields.js';
import { INK } from '../drawing/colours.js';
import type { Html } from '../drawing/html.js';
import { drawSvg } from '../drawing/svg.js';
import type { ArrangedRun, Contender } from '../run.js';
import { type Curve, curveMark, overDepartures, pooledCurve, total, valuesOf } from './departures.js';
import { columnsFor, type Figure, figureOf, panelsBy } from './figure.js';

/** More estimators than this get a panel each. */
const MOST_LINES = 5;
/** Sales noise would hide the trend in more. */
const MOST_POINTS = 20;

interface RevenuePanel {
  title?: string;
  contenders: readonly Contender[];
  of: Selection;
}

function revenueCurve(cells: Cells, study: Study): Curve {
  const joined = Math.max(1, Math.ceil(cells[0][0].curves.revenue.length / MOST_POINTS));
  const shares = (cell: Cells[number]): number[] => {
    const perfect = total(cell, 'perfectRevenue', joined);
    return total(cell, 'revenue', joined).map((revenue, at) => (100 * revenue) / perfect[at]);
  };
  return pooledCurve(cells, study, shares, joined);
}

function drawRevenue(description: string, study: Study, panels: readonly RevenuePanel[]): Html | null {
  const curves = panels.map(({ contenders, of }) =>
    contenders.map(({ sample }) => revenueCurve(of(sample), study)),
  );
  if (valuesOf(curves.flat()).length === 0) return null;
  const [{ contenders: first }] = panels;
  return drawSvg(
    description,
    panels.map(({ title, contenders }, place) => {
      const lines = contenders.map(({ colour, symbol }, at) => [
        curveMark(curves[place][at], { stroke: colour }),
        Plot.dot(curves[place][at].slice(-1), { fill: colour, symbol, r: 3.8 }),
      ]);
      // Panels of one estimator each are compared with each other, so they share a scale.
      const values = valuesOf(contenders.length > 1 ? curves[place] : curves.flat());
      const domain = [Math.min(99, ...values), Math.max(100, ...values)];
      const y = { label: 'Revenue, % of perfect', domain, insetBottom: 6 };
      const perfect = Plot.ruleY([100], { stroke: INK, strokeDasharray: '4 3' });
      return { title, plot: overDepartures(study, y, [perfect, lines], panels.length > 3 ? 190 : 290) };
    }),
    { columns: columnsFor(panels.length), legend: first.length > 1 ? first : [] },
  );
}

export function revenueCurveFigures(run: ArrangedRun): (Figure | null)[] {
  const { study, drawn } = run;
  const pooled =
    drawn.length <= MOST_LINES
      ? [{ contenders: drawn, of: allCells }]
      : drawn.map((contender) => ({ title: contender.name, contenders: [contender], of: allCells }));
  const byVolume = panelsBy('volume', run).map((part) => ({ ...part, contenders: drawn }));
  return [
    figureOf(
      'revenue-by-departure',
      'Simulated revenue over the departures, as a share of what a perfect forecast earned from the same customers. Neighbouring departures are averaged, and the burn-in is shaded. A line that keeps falling is a forecast that moves away from the truth, as in the spiral down of a model that ignores buying down.',
      (description) => drawRevenue(description, study, pooled),
    ),
    figureOf(
      'revenue-by-departure-by-volume',
      "Simulated revenue over the departures, as a share of a perfect forecast's, by volume. The scales may differ.",
      (description) => drawRevenue(description, study, byVolume),
    ),
  ];
}
