import * as Plot from '@observablehq/plot';
import { sum } from '../../../engine/support/sum.js';
import type { Interval } from '../../statistics/intervals.js';
import { INK, MUTED } from '../drawing/colours.js';
import type { Html } from '../drawing/html.js';
import { FONT_SIZE, LINE_HEIGHT, textWidth, wrap } from '../drawing/labels.js';
import { drawSvg } from '../drawing/svg.js';
import { formatMean } from '../numbers.js';
import type { Contender } from '../run.js';
import { type Quantity, sharedAxis } from './axis.js';
import { columnsFor } from './figure.js';

const WIDEST_NAME = 220;

/** `text` stands beside the mark in place of its mean. */
export type Marked = Interval & { text?: string };

export interface ForestPanel extends Quantity {
  title?: string;
  filled(contender: Contender): Interval | null;
  /** A second figure to compare with, below the first. */
  hollow?(contender: Contender): Marked | null;
}

interface Entry extends Marked {
  contender: Contender;
  hollow: boolean;
}

function entriesOf(panel: ForestPanel, contenders: readonly Contender[]): Entry[] {
  return contenders.flatMap((contender) =>
    [panel.filled(contender), panel.hollow?.(contender)].flatMap((interval, place) =>
      interval ? { ...interval, contender, hollow: place === 1 } : [],
    ),
  );
}

function entryMarks(entries: readonly Entry[], y: (entry: Entry) => number): Plot.Markish[] {
  const colour = ({ contender }: Entry): string => contender.colour;
  return [
    Plot.ruleY(entries, {
      y,
      x1: 'low',
      x2: 'high',
      stroke: colour,
      strokeWidth: ({ hollow }: Entry) => (hollow ? 1 : 2),
    }),
    Plot.dot(entries, {
      y,
      x: 'mean',
      r: 3.6,
      symbol: ({ contender }: Entry) => contender.symbol,
      stroke: colour,
      strokeWidth: 1.2,
      fill: (entry: Entry) => (entry.hollow ? 'white' : colour(entry)),
    }),
    Plot.text(entries, {
      y,
      x: ({ mean, high }: Entry) => high ?? mean,
      text: (entry: Entry) => entry.text ?? formatMean(entry),
      textAnchor: 'start',
      dx: 9,
      fontSize: FONT_SIZE - 1,
      fill: ({ hollow }: Entry) => (hollow ? MUTED : INK),
      stroke: 'white',
      strokeWidth: 4,
    }),
  ];
}

/**
 * A row for each contender, with its mean and interval in each panel. `kinds` names the filled and the hollow marks.
 * Contenders and panels without a figure are left out.
 */
export function drawForest(
  description: string,
  contenders: readonly Contender[],
  candidates: readonly ForestPanel[],
  kinds: readonly string[] = [],
): Html | null {
  const panels = candidates
    .map((panel) => ({ ...panel, entries: entriesOf(panel, contenders) }))
    .filter(({ entries }) => entries.length > 0);
  if (panels.length === 0) return null;
  const rows = contenders.filter((contender) =>
    panels.some(({ entries }) => entries.some((entry) => entry.contender === contender)),
  );
  const names = rows.map(({ name }) => wrap(name, WIDEST_NAME));
  // In pixels from the top.
  const heights = names.map((lines) => Math.max(kinds.length > 0 ? 42 : 28, lines.length * LINE_HEIGHT + 10));
  const bottoms = heights.map((_, row) => sum(heights.slice(0, row + 1)));
  const middle = (row: number): number => bottoms[row] - heights[row] / 2;
  const y = ({ contender, hollow }: Entry): number =>
    middle(rows.indexOf(contender)) + (kinds.length > 0 ? (hollow ? 7 : -7) : 0);
  const columns = columnsFor(panels.length);
  const nameMark = Plot.text(names, {
    y: (_, row) => middle(row),
    text: (lines: string[]) => lines.join('\n'),
    frameAnchor: 'left',
    textAnchor: 'end',
    lineHeight: LINE_HEIGHT / FONT_SIZE,
    dx: -10,
  });

  return drawSvg(
    description,
    panels.map((panel, place) => ({
      title: panel.title,
      plot: {
        height: sum(heights) + 44,
        marginTop: 2,
        marginLeft: 12,
        marginRight: 42,
        x: { ...sharedAxis(panel, panels, ({ entries }) => entries, [12, 7, 5][columns - 1]), inset: 4 },
        y: { axis: null, domain: [sum(heights), 0] },
        marks: [
          Plot.ruleY(bottoms, { strokeOpacity: 0.12 }),
          panel.reference === undefined
            ? null
            : Plot.ruleX([panel.reference], { stroke: MUTED, strokeDasharray: '4 3' }),
          place % columns === 0 ? nameMark : null,
          Plot.frame({ anchor: 'bottom', stroke: MUTED }),
          entryMarks(panel.entries, y),
        ],
      },
    })),
    {
      columns,
      gutter: Math.ceil(Math.max(...names.flat().map(textWidth))),
      legend: kinds.map((name, place) => ({ name, colour: MUTED, symbol: 'circle', hollow: place === 1 })),
    },
  );
}
