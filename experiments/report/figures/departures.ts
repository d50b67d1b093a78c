import * as Plot from '@observablehq/plot';
import type { SimulationRow } from '../../row.js';
import { average } from '../../statistics/intervals.js';
import type { Cells } from '../../statistics/measures.js';
import type { Study } from '../../study-fields.js';
import { worldVariants } from '../../sweep.js';
import { FAINT, MUTED } from '../drawing/colours.js';
import type { Panel } from '../drawing/svg.js';
import { tickText } from './axis.js';

type CurveName = Exclude<keyof SimulationRow['curves'], 'every'>;
export type Curve = [departure: number, value: number][];

export const valuesOf = (curves: readonly Curve[]): number[] => curves.flat().map(([, value]) => value);

/** A curve summed over a cell's replications, and over each `joined` points in a row. */
export function total(cell: readonly SimulationRow[], name: CurveName, joined = 1): number[] {
  const { length } = cell[0].curves[name];
  const totals = Array.from({ length: Math.ceil(length / joined) }, () => 0);
  for (const { curves } of cell)
    for (let at = 0; at < length; at++) totals[Math.floor(at / joined)] += curves[name][at];
  return totals;
}

/** The mean over cells of each cell's curve, at the middle departure of each of its points. */
export function pooledCurve(
  cells: Cells,
  { departures }: Study,
  curveOf: (cell: Cells[number]) => number[],
  joined = 1,
): Curve {
  const every = joined * cells[0][0].curves.every;
  const curves = cells.map(curveOf);
  return curves[0]
    .map((_, at): Curve[number] => [
      (at * every + 1 + Math.min(departures, (at + 1) * every)) / 2,
      average(curves.map((curve) => curve[at])),
    ])
    .filter(([, value]) => Number.isFinite(value));
}

/** A curve of one point has no line. */
export const curveMark = (curve: Curve, style: Plot.LineOptions): Plot.Markish =>
  Plot.line(curve, { marker: curve.length === 1 ? 'dot' : undefined, ...style });

/** A panel over the departures, with the burn-in and any jump marked. */
export function overDepartures(
  study: Study,
  y: Plot.ScaleOptions,
  marks: Plot.Markish[],
  height: number,
): Panel['plot'] {
  const { departures, burnIn, jump } = worldVariants(study).at(-1)!.of;
  const jumpsAt = jump && jump.factor !== 1 ? [(jump.departure ?? burnIn + 1) - 0.5] : [];
  const jumpsBackAt = jumpsAt.map((at) => at + (jump?.lasts ?? Infinity)).filter((at) => at < departures);
  const note = { frameAnchor: 'top', fill: MUTED, fontSize: 11, dy: 3 } as const;
  return {
    height,
    x: { label: 'Departure', domain: [0, departures], ticks: Math.min(departures, 4), tickFormat: tickText },
    y: { ticks: 5, tickFormat: tickText, insetTop: 18, ...y },
    marks: [
      Plot.rectX(burnIn > 0 ? [burnIn] : [], { x1: 0, x2: (end: number) => end + 0.5, fill: FAINT }),
      Plot.gridY({ ticks: 5 }),
      Plot.text(burnIn >= departures / 4 ? ['burn-in'] : [], { ...note, x: burnIn / 2 }),
      Plot.ruleX([...jumpsAt, ...jumpsBackAt], { stroke: MUTED }),
      Plot.text(jumpsAt, { ...note, x: (at: number) => at, text: () => 'jump', textAnchor: 'start', dx: 4 }),
      Plot.frame({ anchor: 'bottom', stroke: MUTED }),
      marks,
    ],
  };
}
