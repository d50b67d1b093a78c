import * as Plot from '@observablehq/plot';
import {
  answerOf,
  describeLearnt,
  type EstimateAnswer,
  type ForecastListener,
  type Posterior,
} from '../../engine/analysis/estimate/estimate.js';
import {
  figuresOf,
  figureTables,
  formatFigure,
  type ParameterEstimate,
  type ParameterEstimates,
} from '../../engine/analysis/estimate/intervals.js';
import { describeJump } from '../../engine/analysis/estimate/jumps.js';
import { ANCHOR_DAYS } from '../../engine/analysis/estimate/on-sale.js';
import type { Market } from '../../engine/model/market-fields.js';
import { sum } from '../../engine/support/sum.js';
import { COLOURS, MUTED } from './drawing/colours.js';
import { type Html, markup } from './drawing/html.js';
import { shorten } from './drawing/labels.js';
import { figure, page, table } from './drawing/page.js';
import { drawSvg } from './drawing/svg.js';

/** More points than this cannot be told apart on a page. */
const SHOWN_DEPARTURES = 750;
/** A smoothed path needs fewer. */
const SHOWN_OF_PATH = 250;
const PANEL = { height: 170, marginLeft: 40 };

/** A departure's bookings in one class, and what was forecast of them. */
interface Point {
  departure: Date | number;
  booked: number;
  forecast: number;
}

function demandFigure(
  { series, elasticity }: ParameterEstimates,
  { sliceEdges, referenceFare }: Market,
): Html {
  const openings = sliceEdges.slice(0, -1);
  const ticks = openings.filter((_, slice) => slice % Math.ceil(openings.length / 7) === 0);
  const panels = series.map(({ name, figures }) => {
    const x = (_: unknown, slice: number): number => openings[slice];
    const plot: Plot.PlotOptions = {
      ...PANEL,
      x: { type: 'point', domain: openings, ticks, label: 'days before' },
      y: { zero: true, grid: true, ticks: 4, label: null },
      marks: [
        Plot.ruleX(figures, { x, y1: 'low', y2: 'high', stroke: COLOURS.blue }),
        Plot.dot(figures, { x, y: 'value', fill: COLOURS.blue }),
      ],
    };
    return { title: shorten(name, 30), plot };
  });
  const volume =
    elasticity.length > 0
      ? `, and the volume of price-sensitive customers who would pay ${referenceFare}`
      : '';
  const caption = `Each class's independent demand per departure${volume}, by the day on which the slice opens.`;
  return figure(drawSvg(caption, panels, { columns: Math.min(3, panels.length) }), caption);
}

const placeOf = (label: string): Date | number =>
  Number.isNaN(Number(label)) ? new Date(label) : Number(label);

/** Totals over the slices have no band: their errors are correlated, and the path holds no covariances. */
function pathFigures(path: NonNullable<EstimateAnswer['path']>, market: Market): Html[] {
  const every = Math.ceil(path.length / SHOWN_OF_PATH);
  const shown = path
    .filter((_, at) => (path.length - 1 - at) % every === 0)
    .map((point) => ({ x: placeOf(point.departure), ...figuresOf(point, market) }));
  const { series, elasticity } = shown[shown.length - 1];
  const panel = (title: string, of: (point: (typeof shown)[number]) => ParameterEstimate | undefined) => {
    const points = shown.map((point) => ({ x: point.x, low: NaN, high: NaN, ...of(point) }));
    const plot: Plot.PlotOptions = {
      ...PANEL,
      x: { ticks: 3, label: shown[0].x instanceof Date ? null : 'departure' },
      y: { zero: true, nice: true, grid: true, ticks: 4, label: null, insetTop: 6 },
      marks: [
        Plot.areaY(points, { x: 'x', y1: 'low', y2: 'high', fill: COLOURS.blue, fillOpacity: 0.18 }),
        Plot.line(points, { x: 'x', y: 'value', stroke: COLOURS.blue, strokeWidth: 1.5 }),
      ],
    };
    return { title: shorten(title, 30), plot };
  };
  const totals = series.map(({ name }, index) =>
    panel(name, (point) => ({
      value: sum(point.series.at(index - series.length)?.figures.map(({ value }) => value) ?? []),
    })),
  );
  const elasticities = elasticity.map((_, anchor) =>
    panel(`${ANCHOR_DAYS[anchor]} days before`, (point) => point.elasticity[anchor]),
  );
  const drawn = (caption: string, panels: typeof totals): Html[] =>
    panels.length > 0
      ? [figure(drawSvg(caption, panels, { columns: Math.min(3, panels.length) }), caption)]
      : [];
  return [
    ...drawn('Demand at each departure over all slices, given the whole history.', totals),
    ...drawn(
      'The elasticity at each departure given the whole history, with its 95% interval.',
      elasticities,
    ),
  ];
}

function forecastFigure(points: readonly Point[][], { classes }: Market): Html {
  const panels = classes.map(({ name }, index) => {
    const shown = points[index].slice(-SHOWN_DEPARTURES);
    const plot: Plot.PlotOptions = {
      ...PANEL,
      x: { ticks: 5, label: shown[0].departure instanceof Date ? null : 'departure' },
      y: { zero: true, grid: true, ticks: 4, label: null },
      marks: [
        Plot.dot(shown, { x: 'departure', y: 'booked', r: 1.4, fill: MUTED }),
        Plot.line(shown, { x: 'departure', y: 'forecast', stroke: COLOURS.orange, strokeWidth: 1.3 }),
      ],
    };
    return { title: shorten(name, 45), plot };
  });
  const latest =
    points[0].length > SHOWN_DEPARTURES ? ` The last ${SHOWN_DEPARTURES} departures are shown.` : '';
  const caption = `Each class's bookings (dots), and their forecast from the departures before and the availability (line).${latest}`;
  return figure(drawSvg(caption, panels, { columns: Math.min(2, panels.length) }), caption);
}

/** The page of `estimate --report`: it follows the estimator through the history, and then draws where that ended. */
export class EstimateReport {
  private readonly points: Point[][];

  constructor(
    private readonly market: Market,
    private readonly estimator: string,
  ) {
    this.points = market.classes.map(() => []);
  }

  readonly record: ForecastListener = ({ label, bookings }, forecast) => {
    const departure = placeOf(label);
    for (const [index, points] of this.points.entries()) {
      const ofClass = (cells: Float64Array): number =>
        cells.reduce((sum, value, cell) => (cell % this.points.length === index ? sum + value : sum), 0);
      points.push({ departure, booked: ofClass(bookings), forecast: ofClass(forecast) });
    }
  };

  page(posterior: Posterior): string {
    const { market, points } = this;
    const answer = answerOf(posterior, market);
    const figures = figuresOf(answer, market);
    const { elasticity } = figures;
    const notes = [
      `Estimated by ${this.estimator} from ${describeLearnt(posterior)}.`,
      ...(posterior.jumps ?? []).map(describeJump),
      answer.logLikelihood !== null &&
        `The log-likelihood of the bookings is ${answer.logLikelihood.toFixed(1)}.`,
      posterior.sd && 'Bars and brackets are 95% intervals.',
      (market.weekdayFactors ?? market.weekdayShape) && 'Demand is that of an average weekday.',
      market.calendar && "The calendar's seasons, trend and events are taken out of it.",
    ];
    const sensitivity =
      elasticity.length > 0
        ? table(['days before', '360', '60', '0'], [['elasticity', ...elasticity.map(formatFigure)]])
        : markup`<p>No demand is taken as price-sensitive, so there is no elasticity to show.</p>`;
    return page(
      `Demand of ${market.name}`,
      markup`<p>${notes.filter(Boolean).join(' ')}</p>
<h2>Demand now</h2>
${demandFigure(figures, market)}
${sensitivity}
${answer.path?.[0] && markup`<h2>Demand over time</h2>${pathFigures(answer.path, market)}`}
${points[0].length > 0 && markup`<h2>Forecasts against bookings</h2>${forecastFigure(points, market)}`}
<h2>All estimates</h2>
${figureTables(figures, market, 5).map(([header, ...rows]) => table(header, rows))}`,
    );
  }
}
