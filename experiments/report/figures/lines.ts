import * as Plot from '@observablehq/plot';
import type { Interval } from '../../statistics/intervals.js';
import type { Sweep, SweepValue } from '../../sweep-settings.js';
import { MUTED } from '../drawing/colours.js';
import type { Html } from '../drawing/html.js';
import { shorten, wrap } from '../drawing/labels.js';
import { drawSvg } from '../drawing/svg.js';
import type { Contender } from '../run.js';
import { logAxis, type Quantity, sharedAxis, spacedTicks, tickText } from './axis.js';
import { columnsFor } from './figure.js';

export interface LinePanel extends Quantity {
  title?: string;
  /** The figure at each swept value, or a single one that holds at all of them. */
  of(contender: Contender): (Interval | null)[];
}

const SETTING_LABELS: Record<string, string> = {
  drift: "Drift, × the market's own",
  capacity: 'Capacity, seats',
  jump: 'Demand after the jump, × before',
  dissimilarity: 'Dissimilarity of the pooled markets',
  assumedDrift: 'Assumed drift, × the true one',
};

const isNumber = (value: SweepValue): value is number => typeof value === 'number';

/** The axis, and the place on it of each value. Names stand in their order, at equal distances. */
function sweepAxis(
  { setting, values }: Sweep,
  columns: number,
): { scale: Plot.ScaleOptions; places: number[] } {
  const label = SETTING_LABELS[setting] ?? setting[0].toUpperCase() + setting.slice(1);
  const mostTicks = [12, 6, 5][columns - 1];
  if (values.length > 1 && values.every(isNumber)) {
    const domain = [Math.min(...values), Math.max(...values)];
    const isLog = domain[0] > 0 && domain[1] >= 10 * domain[0];
    const scale = isLog
      ? logAxis(label, values, mostTicks)
      : { label, ticks: mostTicks - 1, tickFormat: tickText };
    const ownTicks =
      spacedTicks(values, domain, isLog ? Math.log : Number, mostTicks).length === values.length;
    return {
      scale: { ...scale, ...(ownTicks && { ticks: values }), domain, inset: 16, grid: false },
      places: values,
    };
  }
  const places = [...values.keys()];
  const ticks = places.filter((place) => place % Math.ceil(values.length / mostTicks) === 0);
  const tickFormat = (place: number): string =>
    wrap(shorten(String(values[place]), 24), (700 / columns - 70) / ticks.length)
      .slice(0, 2)
      .join('\n');
  const labelOffset = ticks.some((place) => tickFormat(place).includes('\n')) ? 46 : 35;
  return { scale: { label, domain: [-0.5, values.length - 0.5], ticks, tickFormat, labelOffset }, places };
}

function lineMarks(
  { colour, symbol }: Contender,
  points: (Interval & { x: number })[],
  dx: number,
): Plot.Markish[] {
  return [
    Plot.line(points, { x: 'x', y: 'mean', sort: 'x', stroke: colour, dx }),
    Plot.ruleX(points, { x: 'x', y1: 'low', y2: 'high', stroke: colour, dx }),
    Plot.dot(points, { x: 'x', y: 'mean', fill: colour, symbol, r: 3.8, dx }),
  ];
}

const levelMarks = ({ colour, symbol }: Contender, level: Interval): Plot.Markish[] => [
  Plot.rectY([level], { y1: 'low', y2: 'high', fill: colour, fillOpacity: 0.12 }),
  Plot.ruleY([level.mean], { stroke: colour, strokeWidth: 1.5 }),
  Plot.dot([level], { y: 'mean', frameAnchor: 'right', fill: colour, symbol, r: 3.8 }),
];

/** A line over the sweep for each contender, and a level with a band for one that the sweep does not change. */
export function drawLines(
  description: string,
  sweep: Sweep,
  contenders: readonly Contender[],
  candidates: readonly LinePanel[],
): Html | null {
  const panels = candidates
    .map((panel) => {
      const lines = contenders.map((contender) => ({ contender, figures: panel.of(contender) }));
      return { ...panel, lines: lines.filter(({ figures }) => figures.some(Boolean)) };
    })
    .filter(({ lines }) => lines.length > 0);
  if (panels.length === 0) return null;
  const columns = columnsFor(panels.length);
  const { scale, places } = sweepAxis(sweep, columns);
  const shown = contenders.filter((one) =>
    panels.some(({ lines }) => lines.some(({ contender }) => contender === one)),
  );
  // Side by side, so that no interval hides another.
  const dodge = (contender: Contender): number =>
    (shown.indexOf(contender) - (shown.length - 1) / 2) * Math.min(3, 24 / shown.length);
  const intervalsOf = ({ lines }: (typeof panels)[number]): Interval[] =>
    lines.flatMap(({ figures }) => figures.filter((figure) => figure !== null));

  return drawSvg(
    description,
    panels.map((panel) => ({
      title: panel.title,
      plot: {
        height: 280,
        marginBottom: 48,
        x: scale,
        y: { ...sharedAxis(panel, panels, intervalsOf, 8), insetTop: 4 },
        marks: [
          Plot.frame({ anchor: 'bottom', stroke: MUTED }),
          panel.reference === undefined
            ? null
            : Plot.ruleY([panel.reference], { stroke: MUTED, strokeDasharray: '4 3' }),
          panel.lines.map(({ contender, figures }) =>
            figures.length < places.length
              ? levelMarks(contender, figures[0]!)
              : lineMarks(
                  contender,
                  figures.flatMap((figure, at) => (figure ? { ...figure, x: places[at] } : [])),
                  dodge(contender),
                ),
          ),
        ],
      },
    })),
    { columns, legend: shown },
  );
}
