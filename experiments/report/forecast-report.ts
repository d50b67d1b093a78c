import * as Plot from '@observablehq/plot';
import type { DepartureForecast, MarketForecast } from '../../engine/analysis/forecast/answer.js';
import type { Market } from '../../engine/model/market-fields.js';
import { counted } from '../../engine/support/text.js';
import { COLOURS, FAINT, INK, MUTED } from './drawing/colours.js';
import { Html, markup } from './drawing/html.js';
import { page, table } from './drawing/page.js';
import { drawSvg } from './drawing/svg.js';

/** Of the departures that need a look, and of the next ones. The others are a click away. */
const SHOWN_AT_ONCE = 6;
/** More curves than this make a page too slow to open. */
const MOST_CURVES = 400;
const BAND = '#d5dae0';

const STYLE = new Html(`<style>
.curves { display: grid; grid-template-columns: repeat(auto-fill, minmax(230px, 1fr)); gap: 0.5rem; }
.curves svg, .overview svg { display: block; width: 100%; height: auto; }
.overview .narrow { display: none; }
@media (max-width: 520px) { .overview .wide { display: none; } .overview .narrow { display: block; } }
.key { font-size: 0.87rem; color: #444b54; }
summary { cursor: pointer; margin: 1rem 0; padding: 0.4rem 0.6rem; background: ${FAINT}; }
</style>`);

const amount = (value: number): string => value.toFixed(value < 10 ? 1 : 0);

const seatsLine = (capacity: number): Plot.Markish =>
  Plot.ruleY([capacity], { stroke: INK, strokeDasharray: '4 3' });

function overview(departures: readonly DepartureForecast[], { capacity }: Market): Html {
  const x = ({ departure }: DepartureForecast): Date | number =>
    Number.isNaN(Number(departure)) ? new Date(departure) : Number(departure);
  const final = (end: 'low' | 'mean' | 'high') => (each: DepartureForecast) => each.final[end];
  const draw = (width: number): Html =>
    drawSvg(
      'Bookings on hand, and those expected to turn up, by departure',
      [
        {
          plot: {
            height: 240,
            marginLeft: 44,
            x: { ticks: width / 110, label: typeof x(departures[0]) === 'number' ? 'departure' : null },
            y: { zero: true, grid: true, label: 'bookings' },
            marks: [
              Plot.ruleX(departures, { x, y1: final('low'), y2: final('high'), stroke: COLOURS.sky }),
              seatsLine(capacity),
              Plot.line(departures, { x, y: 'onHand', stroke: MUTED, strokeWidth: 1.2 }),
              Plot.dot(departures, { x, y: final('mean'), r: 2, fill: COLOURS.blue }),
            ],
          },
        },
      ],
      { width },
    );
  return markup`<div class="overview"><div class="wide">${draw(760)}</div><div class="narrow">${draw(360)}</div></div>
<p class="key">Blue: the bookings that will turn up, with their 95% interval. Grey: on hand today. Dashed: the ${capacity} seats.</p>`;
}

function curve(
  { departure, curve: points = [], final, attention }: DepartureForecast,
  { capacity }: Market,
): Html {
  const usual = points.flatMap(({ daysBefore, usual: band }) => (band ? [{ daysBefore, ...band }] : []));
  const seen = points.filter(({ onHand }) => onHand !== null);
  const colour = attention >= 1 ? COLOURS.vermilion : COLOURS.blue;
  const x = 'daysBefore';
  const plot: Plot.PlotOptions = {
    height: 150,
    marginLeft: 30,
    marginRight: 8,
    marginBottom: 36,
    // Most bookings come late, and a root scale gives those days room.
    x: {
      type: 'sqrt',
      reverse: true,
      ticks: [0, 7, 30, 90, 180, 360],
      label: 'days before',
      labelOffset: 30,
    },
    y: { zero: true, ticks: 4, label: null },
    marks: [
      Plot.areaY(usual, { x, y1: 'low', y2: 'high', fill: BAND }),
      Plot.line(usual, { x, y: 'median', stroke: MUTED, strokeWidth: 1 }),
      seatsLine(capacity),
      Plot.line(seen, { x, y: 'onHand', stroke: colour, strokeWidth: 2 }),
      Plot.dot(seen.slice(-1), { x, y: 'onHand', r: 2.5, fill: colour }),
      Plot.ruleX([final], { x: () => 0, y1: 'low', y2: 'high', stroke: colour, strokeWidth: 2 }),
      Plot.dot([final], { x: () => 0, y: 'mean', r: 3, fill: 'white', stroke: colour }),
    ],
  };
  return drawSvg(`Booking curve of ${departure}`, [{ title: departure, plot }], { width: 250 });
}

const curves = (departures: readonly DepartureForecast[], market: Market): Html =>
  markup`<div class="curves">${departures.map((each) => curve(each, market))}</div>`;

const forecastTable = (departures: readonly DepartureForecast[]): Html =>
  table(
    ['departure', 'days left', 'on hand', 'will turn up', 'bid price', 'lowest open'],
    departures.map(({ departure, daysLeft, onHand, final, bidPrice, lowestOpenClass }) => [
      departure,
      daysLeft,
      onHand,
      `${amount(final.mean)} (${final.low.toFixed(0)}–${final.high.toFixed(0)})`,
      amount(bidPrice),
      lowestOpenClass ?? 'none',
    ]),
  );

function needingALook(departures: readonly DepartureForecast[], market: Market): Html {
  const flagged = departures
    .filter(({ attention }) => attention >= 1)
    .sort((a, b) => b.attention - a.attention);
  if (flagged.length === 0) return markup`<p>No departure stands out from its usual curve.</p>`;
  const reasons = (some: readonly DepartureForecast[]): Html =>
    markup`<ul>${some.map(({ departure, reason, onHand }) => markup`<li><b>${departure}</b>, with ${onHand} on hand: ${reason}</li>`)}</ul>`;
  const [first, others] = [flagged.slice(0, SHOWN_AT_ONCE), flagged.slice(SHOWN_AT_ONCE)];
  return markup`${reasons(first)}${curves(first, market)}
${others.length > 0 && markup`<details><summary>${others.length} more that stand out</summary>${reasons(others)}</details>`}`;
}

/** The page of `forecast --report`. Its departures must have their curves. */
export function forecastReport(
  { asOf, departures }: MarketForecast,
  market: Market,
  estimator: string,
): string {
  const title = `Forecast of ${market.name}`;
  const lead = `${counted(departures.length, 'departure')} on sale at the end of ${asOf}, forecast by ${estimator}.`;
  if (departures.length === 0) return page(title, markup`<p>${lead}</p>`);
  const [next, later] = [departures.slice(0, SHOWN_AT_ONCE), departures.slice(SHOWN_AT_ONCE, MOST_CURVES)];
  return page(
    title,
    markup`<p>${lead}</p>${STYLE}
${overview(departures, market)}
<h2>Look at these first</h2>
<p class="key">In a booking curve, the coloured line is the bookings on hand, and the bar at day 0 the forecast with its 95% interval. The grey band holds 95% of recent departures, for the same weekday.</p>
${needingALook(departures, market)}
<h2>The next departures</h2>
${forecastTable(next)}
${curves(next, market)}
${
  later.length > 0 &&
  markup`<details><summary>The table of all ${departures.length} departures</summary>${forecastTable(departures)}</details>
<details><summary>The curves of the next ${later.length}</summary>${curves(later, market)}</details>`
}`,
  );
}
