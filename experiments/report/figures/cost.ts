import * as Plot from '@observablehq/plot';
import { type Interval, median } from '../../statistics/intervals.js';
import { measured, type MeasureName, measures } from '../../statistics/measures.js';
import type { Sample } from '../../statistics/samples.js';
import type { Study } from '../../study-fields.js';
import { MUTED } from '../drawing/colours.js';
import { drawSvg, type Panel } from '../drawing/svg.js';
import type { ArrangedRun, Contender } from '../run.js';
import { intervalAxis, logAxis, type Quantity } from './axis.js';
import { type Figure, figureOf, QUANTITIES } from './figure.js';

/**
 * The estimator's time per departure in its median simulation, which a busy machine moves less than the mean. Null
 * where the clock stands still while a program computes, as it does on Cloudflare.
 */
export function milliseconds({ cells }: Sample, { departures }: Study): Interval | null {
  const mean = (1000 * median(cells.flat().map((row) => row.estimatorSeconds))) / departures;
  return mean > 0 ? { mean, low: null, high: null } : null;
}

interface Point extends Interval {
  time: number;
  contender: Contender;
}

function panelOf(quantity: Quantity, points: readonly Point[]): Panel[] {
  if (points.length === 0) return [];
  const stroke = ({ contender }: Point): string => contender.colour;
  const symbol = ({ contender }: Point): string => contender.symbol;
  const plot = {
    height: 260,
    x: logAxis(
      'Time per departure, ms',
      points.map(({ time }) => time),
    ),
    y: { ...intervalAxis(quantity, points, 7), insetTop: 4 },
    marks: [
      Plot.frame({ anchor: 'bottom', stroke: MUTED }),
      Plot.line(points, {
        x: 'time',
        y: 'mean',
        z: ({ contender }: Point) => contender.name,
        stroke,
        strokeWidth: 1,
      }),
      Plot.ruleX(points, { x: 'time', y1: 'low', y2: 'high', stroke }),
      Plot.dot(points, { x: 'time', y: 'mean', fill: stroke, symbol, r: 4.2 }),
    ],
  };
  return [{ plot }];
}

export function costFigure({ study, drawn, sweeps, sweepsOption }: ArrangedRun): Figure | null {
  const option = sweepsOption && sweeps[0].setting;
  const pointsOf = (measure: MeasureName): Point[] =>
    drawn.flatMap((contender) =>
      (option ? contender.samples : [contender.sample]).flatMap((sample) => {
        const [figure, time] = [measured(sample.cells, measures[measure]), milliseconds(sample, study)];
        return figure && time ? { ...figure, time: time.mean, contender } : [];
      }),
    );
  const panels = (['efficiency', 'expectedRevenueGapPercent'] as const).flatMap((measure) =>
    panelOf(QUANTITIES[measure], pointsOf(measure)),
  );
  return figureOf(
    'cost',
    `Accuracy against the time spent in the estimator, on this run's machine, with 95% intervals.${option ? ` A line joins the values of ${option}.` : ''}`,
    (description) => (panels.length > 0 ? drawSvg(description, panels, { legend: drawn }) : null),
  );
}
