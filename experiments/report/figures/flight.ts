import * as Plot from '@observablehq/plot';
import type { Market } from '../../../engine/model/market-fields.js';
import { sum } from '../../../engine/support/sum.js';
import type { SimulationRow } from '../../row.js';
import { subjectsOf } from '../../subjects.js';
import { MUTED } from '../drawing/colours.js';
import { shorten } from '../drawing/labels.js';
import { drawSvg, type Panel } from '../drawing/svg.js';
import type { ArrangedRun, Contender } from '../run.js';
import { tickText } from './axis.js';
import { columnsFor, type Figure, figureOf } from './figure.js';

const ROUND_DAYS = [0, 1, 7, 30, 90, 180, 360, 720, 1440];
const MOST_CLASS_NAMES = 15;
const HEIGHT = 250;

type Flown = Contender & NonNullable<SimulationRow['flight']>;

/** Most bookings come late, and a square root gives those days their room. */
function daysAxis({ sliceEdges: [horizon] }: Market): Plot.ScaleOptions {
  const ticks = ROUND_DAYS.filter((days) => days === 0 || (days <= horizon && days > horizon / 200));
  return { type: 'sqrt', label: 'Days before departure', domain: [horizon, 0], ticks, tickFormat: tickText };
}

function curvePanel(market: Market, y: Plot.ScaleOptions, marks: Plot.Markish[]): Panel {
  const frame = Plot.frame({ anchor: 'bottom', stroke: MUTED });
  return {
    plot: { height: HEIGHT, x: daysAxis(market), y: { grid: true, ticks: 5, ...y }, marks: [frame, marks] },
  };
}

function bookingsPanel(market: Market, flights: readonly Flown[]): Panel {
  const marks = flights.map(({ seatsSold, colour, symbol }) => {
    const curve = market.sliceEdges.map((days, edge) => [days, sum(seatsSold.slice(0, edge))]);
    return [
      Plot.line(curve, { stroke: colour }),
      Plot.dot(curve.slice(-1), { fill: colour, symbol, r: 3.8 }),
    ];
  });
  const capacity = Plot.ruleY([market.capacity], { stroke: MUTED, strokeDasharray: '4 3' });
  return curvePanel(market, { label: market.cancellation ? 'Bookings on hand' : 'Seats sold' }, [
    capacity,
    ...marks,
  ]);
}

function bidPricePanel(market: Market, flights: readonly Flown[]): Panel {
  const topFare = market.classes[0].fare;
  // Above the top fare the flight is sold out, and has no bid price.
  const curves = flights.map(({ bidPrices }) =>
    bidPrices.map((price, slice) => [market.sliceEdges[slice], price > topFare ? NaN : price]),
  );
  const highest = Math.max(topFare / 10, ...curves.flat().map(([, price]) => price || 0));
  const marks = flights.map(({ colour, symbol }, at) => [
    Plot.line(curves[at], { stroke: colour }),
    Plot.dot(curves[at], { fill: colour, symbol, r: 2.4 }),
  ]);
  return curvePanel(market, { label: 'Bid price, in currency', domain: [0, highest], nice: true }, marks);
}

function classesPanel(market: Market, { name, colour, open }: Flown): Panel {
  const { classes, sliceEdges } = market;
  // Neighbouring slices in which a class was open for the same share make one bar.
  const bars = classes.flatMap((_, row) => {
    const shares = open.map((slice) => slice[row]);
    const starts = [...shares.keys()].filter((slice) => shares[slice] !== shares[slice - 1]);
    return starts.map((start, at) => ({
      row,
      from: sliceEdges[start],
      to: sliceEdges[starts[at + 1] ?? shares.length],
      share: shares[start],
    }));
  });
  const named = [...classes.keys()].filter((at) => at % Math.ceil(classes.length / MOST_CLASS_NAMES) === 0);
  return {
    title: `Open classes: ${name}`,
    plot: {
      height: HEIGHT,
      x: daysAxis(market),
      y: {
        label: 'Class, dearest first',
        domain: [classes.length, 0],
        ticks: named.map((at) => at + 0.5),
        tickFormat: (middle: number) => shorten(classes[middle - 0.5].name, 5),
      },
      opacity: { type: 'identity' },
      marks: [
        Plot.rect(
          bars.filter(({ share }) => share > 0),
          {
            x1: 'from',
            x2: 'to',
            y1: ({ row }) => row + 0.08,
            y2: ({ row }) => row + 0.92,
            fill: colour,
            fillOpacity: ({ share }) => 0.8 * share,
          },
        ),
        Plot.frame({ stroke: MUTED }),
      ],
    },
  };
}

/** The last departure of the first market at the largest volume, under the estimators that lose least and most. */
export function flightFigure({ study, byRevenue, parts }: ArrangedRun): Figure | null {
  const [{ market }] = subjectsOf(study);
  const factors = parts.volume.map(({ name }) => study.volumes[name]);
  const cell = factors.reduce((largest, factor, at) => (factor > factors[largest] ? at : largest), 0);
  const flights = [...new Set([byRevenue[0], byRevenue[byRevenue.length - 1]])].flatMap((contender) => {
    const { flight } = contender.sample.cells[cell][0];
    return flight ? { ...contender, ...flight } : [];
  });
  if (flights.length === 0) return null;
  const panels = [
    bookingsPanel(market, flights),
    bidPricePanel(market, flights),
    ...flights.map((flight) => classesPanel(market, flight)),
  ];
  const who =
    flights.length > 1
      ? ', sold to the same customers by the estimators with the smallest and the largest gap'
      : '';
  const limits = study.estimators.some(({ control = 'bid-price' }) => control !== 'bid-price')
    ? ', and a booking limit shows as a price that opens the same classes'
    : '';
  return figureOf(
    'flight',
    `The last departure of the first replication (market ${market.name}, volume ${parts.volume[cell].name})${who}. The dashed line is the capacity. Bid prices are those at each slice's opening${limits}. A paler class was open for a part of its slice.`,
    (description) => drawSvg(description, panels, { columns: columnsFor(panels.length), legend: flights }),
  );
}
