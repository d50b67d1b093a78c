import * as Plot from '@observablehq/plot';
import type { DepartureForecast } from '../../../engine/analysis/forecast/answer.js';
import type { BookingAxis } from '../booking-axis.js';
import { BAND, COLOURS, INK, MUTED, PAPER } from '../drawing/colours.js';
import type { Html } from '../drawing/html.js';
import { drawSvg } from '../drawing/svg.js';
import type { Wording } from '../hotel-words.js';

const SEATS = { stroke: INK, strokeWidth: 1, strokeDasharray: '4 3' };

/** Bookings on hand, those expected and the seats, by departure. */
export function drawOutlook(departures: readonly DepartureForecast[], width: number, say: Wording): Html {
  const x = ({ departure }: DepartureForecast): Date | number =>
    Number.isNaN(Number(departure)) ? new Date(departure) : Number(departure);
  const final = (end: 'low' | 'mean' | 'high') => (each: DepartureForecast) => each.final[end];
  const [{ capacity }] = departures;
  const plot: Plot.PlotOptions = {
    height: 240,
    marginLeft: 44,
    x: { ticks: width / 110, label: typeof x(departures[0]) === 'number' ? say('departure') : null },
    y: { zero: true, grid: true, label: 'bookings' },
    marks: [
      Plot.ruleX(departures, { x, y1: final('low'), y2: final('high'), stroke: COLOURS.sky, opacity: 0.6 }),
      departures.every((each) => each.capacity === capacity)
        ? Plot.ruleY([capacity], SEATS)
        : Plot.line(departures, { x, y: 'capacity', curve: 'step', ...SEATS }),
      Plot.line(departures, { x, y: 'onHand', stroke: MUTED, strokeWidth: 1.2 }),
      Plot.dot(departures, { x, y: final('mean'), r: 2, fill: COLOURS.blue }),
    ],
  };
  return drawSvg(say('Bookings on hand, and those expected to turn up, by departure'), [{ plot }], { width });
}

export function drawCurve(
  { departure, curve = [], final, attention, capacity }: DepartureForecast,
  { place, ticks }: BookingAxis,
): Html {
  const usual = curve.flatMap(({ daysBefore, usual: band }) => (band ? [{ daysBefore, ...band }] : []));
  const seen = curve.filter(({ onHand }) => onHand !== null);
  const colour = attention >= 1 ? COLOURS.vermilion : COLOURS.blue;
  const x = ({ daysBefore }: { daysBefore: number }): number => place(daysBefore);
  const plot: Plot.PlotOptions = {
    height: 150,
    marginLeft: 30,
    marginRight: 8,
    marginBottom: 36,
    x: {
      domain: [0, 1],
      ticks: ticks.map(place),
      tickFormat: (_, at) => String(ticks[at]),
      label: 'days before',
      labelOffset: 30,
    },
    y: { zero: true, ticks: 4, label: null },
    marks: [
      Plot.areaY(usual, { x, y1: 'low', y2: 'high', fill: BAND }),
      Plot.line(usual, { x, y: 'median', stroke: MUTED, strokeWidth: 1 }),
      Plot.ruleY([capacity], SEATS),
      Plot.line(seen, { x, y: 'onHand', stroke: colour, strokeWidth: 2 }),
      Plot.dot(seen.slice(-1), { x, y: 'onHand', r: 2.5, fill: colour }),
      Plot.ruleX([final], { x: () => 1, y1: 'low', y2: 'high', stroke: colour, strokeWidth: 2 }),
      Plot.dot([final], { x: () => 1, y: 'mean', r: 3, fill: PAPER, stroke: colour }),
    ],
  };
  return drawSvg(`Booking curve of ${departure}`, [{ title: departure, plot }], { width: 250 });
}
