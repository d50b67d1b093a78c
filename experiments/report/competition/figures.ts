import * as Plot from '@observablehq/plot';
import { passengersElasticity } from '../../../engine/model/competition/elasticity.js';
import type { AirlineOutcome } from '../../../engine/simulation/competition/outcome.js';
import { sum } from '../../../engine/support/sum.js';
import type { Study } from '../../study-fields.js';
import { COLOURS, INK, MUTED } from '../drawing/colours.js';
import { shorten, textWidth } from '../drawing/labels.js';
import { drawSvg, type LegendEntry, type Panel } from '../drawing/svg.js';
import { type Curve, curveMark, overDepartures, pooledCurve, valuesOf } from '../figures/departures.js';
import { columnsFor, type Figure, figureOf } from '../figures/figure.js';
import { type Meeting, meetingsOf, type Scene } from './meetings.js';
import { flownWith, hasElasticities } from './tables.js';

type Curves = AirlineOutcome['curves'];

const MOST_POINTS = 25;
const MOST_MIXES = 24;
/** From the dearest class to the cheapest, cold to warm. */
const CLASS_COLOURS = (
  ['indigo', 'blue', 'sky', 'green', 'olive', 'orange', 'vermilion', 'pink', 'wine'] as const
).map((name) => COLOURS[name]);
const ORANGE = CLASS_COLOURS.indexOf(COLOURS.orange);
const AIRLINE_COLOURS = Object.values(COLOURS);

const legendOf = (names: readonly string[], colours: readonly string[]): LegendEntry[] =>
  names.map((name, at) => ({
    name: shorten(name, 30),
    colour: colours[at % colours.length],
    symbol: 'square',
  }));

/** The ratio of two of an airline's curves, each summed over the replications. Without `below`, the mean of `above`. */
function curveOf(
  study: Study,
  { rows }: Meeting,
  airline: number,
  above: (curves: Curves) => readonly number[],
  below = (curves: Curves): readonly number[] => curves.revenue.map(() => 1),
): Curve {
  const points = rows[0].curves.revenue.length;
  const joined = Math.ceil(points / MOST_POINTS);
  function total(of: typeof above): number[] {
    const totals = Array.from({ length: Math.ceil(points / joined) }, () => 0);
    for (const { airlines } of rows) {
      const curve = of(airlines![airline].curves);
      for (let at = 0; at < points; at++) totals[Math.floor(at / joined)] += curve[at];
    }
    return totals;
  }
  const [numerators, denominators] = [total(above), total(below)];
  return pooledCurve([rows], study, () => numerators.map((value, at) => value / denominators[at]), joined);
}

function domainOf(curves: readonly Curve[]): [number, number] {
  const values = valuesOf(curves);
  const [least, most] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [0, 0];
  const margin = (most - least) / 20 || most / 20 || 1;
  return [Math.max(0, least - margin), most + margin];
}

export function overTimeFigure(study: Study, { rounds, competition }: Scene, place: number): Figure | null {
  const { airlines, hasDistances } = competition;
  const quantities: [
    label: string,
    above: (curves: Curves) => number[],
    below?: (curves: Curves) => number[],
  ][] = [
    ['Revenue', ({ revenue }) => revenue],
    ['Load factor', ({ loadFactor }) => loadFactor],
    [hasDistances ? 'Yield' : 'Revenue per seat sold', ({ revenue }) => revenue, ({ traffic }) => traffic],
  ];
  const lines = quantities.map(([, above, below]) =>
    rounds.map(({ meetings }) =>
      meetings.flatMap((meeting) =>
        airlines.map((_, airline) => ({
          meeting,
          airline,
          curve: curveOf(study, meeting, airline, above, below),
        })),
      ),
    ),
  );
  const panels = rounds.flatMap(({ title }, round) =>
    quantities.map(([label], quantity): Panel => {
      const domain = domainOf(lines[quantity].flat().map(({ curve }) => curve));
      const marks = lines[quantity][round].map(({ meeting, airline, curve }) =>
        curveMark(curve, {
          stroke: meeting.system.colour,
          ...(airline === 0 ? { strokeWidth: 2 } : { strokeWidth: 1, strokeDasharray: '3 2' }),
        }),
      );
      return {
        title: quantity === 0 ? title : undefined,
        plot: overDepartures(study, { label, domain }, marks, 190),
      };
    }),
  );
  return figureOf(
    `airlines-${place + 1}`,
    `Revenue, load factor and yield over the departures. A colour is what ${airlines[0].name} runs. The solid line is ${airlines[0].name}${airlines.length > 1 ? ', and a dashed one is a rival in the same simulation' : ''}.`,
    (description) =>
      drawSvg(description, panels, { columns: 3, legend: rounds[0].meetings.map(({ system }) => system) }),
  );
}

/** Few classes skip colours, so that the cheapest is still a warm one. */
const classColours = (classes: number): string[] =>
  classes > ORANGE + 1
    ? CLASS_COLOURS
    : Array.from(
        { length: classes },
        (_, at) => CLASS_COLOURS[Math.round((at * ORANGE) / Math.max(1, classes - 1))],
      );

export function classMixFigure(study: Study, scene: Scene, place: number): Figure | null {
  const { airlines, classes } = scene.competition;
  const colours = classColours(classes.length);
  const shown = meetingsOf(scene).slice(0, Math.floor(MOST_MIXES / airlines.length));
  const all = ({ sold }: Curves): number[] => sold[0].map((_, at) => sum(sold.map((curve) => curve[at])));
  const panels = shown.flatMap((meeting) =>
    airlines.map(({ name }, airline): Panel => {
      const bands = classes.map((_, last) => {
        const upTo = (curves: Curves): number[] => all({ ...curves, sold: curves.sold.slice(0, last + 1) });
        const curve = curveOf(study, meeting, airline, upTo, all);
        // Out to both ends of the axis, which also gives a curve of one point its width.
        const ends =
          curve.length > 0
            ? [[0, curve[0][1]], ...curve, [study.departures, curve[curve.length - 1][1]]]
            : [];
        return Plot.areaY(ends, { x: '0', y2: '1', y1: 0, fill: colours[last % colours.length] });
      });
      const [own, other] =
        airline === 0 ? [meeting.system.name, meeting.rival] : [meeting.rival, meeting.system.name];
      return {
        title: `${shorten(name, 20)}: ${own}${airlines.length > 1 ? ` against ${other}` : ''}`,
        plot: {
          height: 125,
          marginTop: 6,
          marginLeft: 40,
          marginBottom: 26,
          x: {
            label: null,
            domain: [0, study.departures],
            ticks: Math.min(study.departures, 2),
            tickFormat: String,
          },
          y: {
            label: null,
            domain: [0, 1],
            ticks: [0, 0.5, 1],
            tickFormat: (share: number) => `${100 * share}%`,
          },
          marks: bands.toReversed(),
        },
      };
    }),
  );
  return figureOf(
    `class-mix-${place + 1}`,
    'Class mix: the share of each class in an airline’s passengers, over the departures. Where fares spiral down, the cheapest class grows to fill the panel.',
    (description) =>
      drawSvg(description, panels, {
        columns: airlines.length % 3 === 0 ? 3 : 4,
        legend: legendOf(classes, colours),
      }),
  );
}

export function lossesFigure(scene: Scene, place: number): Figure | null {
  const { airlines } = scene.competition;
  const meetings = meetingsOf(scene);
  const names = meetings.map(
    ({ system, rival }) =>
      shorten(system.name, 24) + (airlines.length > 1 ? ` against ${shorten(rival, 24)}` : ''),
  );
  const colours = [...AIRLINE_COLOURS.slice(0, airlines.length), COLOURS.grey];
  const losses = airlines.map((_, airline) =>
    meetings.flatMap((meeting, row) =>
      colours.flatMap((colour, other) =>
        other === airline ? [] : { row, colour, lost: flownWith(meeting, airline, other) },
      ),
    ),
  );
  const totals = losses.map((own) =>
    meetings.map((_, at) => sum(own.filter(({ row }) => row === at).map(({ lost }) => lost))),
  );
  const columns = Math.min(2, airlines.length);
  const panels = airlines.map(({ name }, airline): Panel => ({
    title: `Lost by ${shorten(name, 30)}`,
    plot: {
      height: 22 * meetings.length + 48,
      marginTop: 4,
      marginLeft: 12,
      x: {
        label: 'Passengers a departure',
        domain: [0, Math.max(1, ...totals.flat())],
        nice: true,
        ticks: 5,
        grid: true,
      },
      y: { axis: null, type: 'band', domain: [...meetings.keys()], padding: 0.25 },
      marks: [
        Plot.barX(losses[airline], { y: 'row', x: 'lost', fill: 'colour' }),
        airline % columns === 0
          ? Plot.text(names, { y: (_, row) => row, frameAnchor: 'left', textAnchor: 'end', dx: -8 })
          : null,
        Plot.frame({ anchor: 'bottom', stroke: MUTED }),
      ],
    },
  }));
  return figureOf(
    `losses-${place + 1}`,
    `Who lost passengers to whom: those whose first choice, with every class open, was a fare of the airline, and who flew with another or not at all. A row says what ${airlines[0].name} runs, and against what.`,
    (description) =>
      drawSvg(description, panels, {
        columns,
        gutter: Math.ceil(1.1 * Math.max(...names.map(textWidth))),
        legend: legendOf([...airlines.map(({ name }) => `to ${name}`), 'did not fly'], colours),
      }),
  );
}

export function elasticityFigure(study: Study, scene: Scene, place: number): Figure | null {
  const { rounds, competition } = scene;
  const own = passengersElasticity(competition, competition.airlines[0]);
  if (own === null || !hasElasticities(scene)) return null;
  const lines = rounds.map(({ meetings }) =>
    meetings
      .map((meeting) => ({
        ...meeting.system,
        curve: curveOf(study, meeting, 0, ({ elasticity }) => elasticity),
      }))
      .filter(({ curve }) => curve.length > 0),
  );
  const most = Math.max(own, ...valuesOf(lines.flat().map(({ curve }) => curve)));
  const panels = rounds.map(({ title }, round): Panel => {
    const marks = [
      Plot.ruleY([own], { stroke: INK, strokeDasharray: '4 3' }),
      lines[round].map(({ colour, curve }) => curveMark(curve, { stroke: colour, strokeWidth: 2 })),
    ];
    return { title, plot: overDepartures(study, { label: 'Elasticity', domain: [0, most] }, marks, 200) };
  });
  return figureOf(
    `elasticity-${place + 1}`,
    `The elasticity that the estimators of ${competition.airlines[0].name} believe in: the percent of their bookings lost for each percent by which the lowest fare on sale rises. The dashed line is the passengers’ own, if they had no other path to turn to.`,
    (description) => drawSvg(description, panels, { columns: columnsFor(panels.length), legend: lines[0] }),
  );
}
