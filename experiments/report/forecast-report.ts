import type { DepartureForecast, MarketForecast } from '../../engine/analysis/forecast/answer.js';
import type { Market } from '../../engine/model/market-fields.js';
import { counted } from '../../engine/support/text.js';
import { bookingAxis } from './booking-axis.js';
import { noteOf } from './departure-notes.js';
import { type Content, Html, markup } from './drawing/html.js';
import { folded, page, table } from './drawing/page.js';
import { drawCurve, drawOutlook } from './figures/bookings.js';
import { inAirlineWords, type Wording } from './hotel-words.js';

/** Of the departures that need a look, and of the next ones. The others are a click away. */
const SHOWN_AT_ONCE = 6;
/** More curves than this make a page too slow to open. */
const MOST_CURVES = 400;

const OUTLOOK_KEY =
  'Blue: the bookings that will turn up, with their 95% interval. Grey: on hand today. Dashed: the seats.';
const CURVE_KEY =
  'In a booking curve, the coloured line is the bookings on hand, and the bar at day 0 the forecast with its 95% interval. ' +
  'The grey band holds 95% of recent departures, for the same weekday. The days in which most is booked get most of the width.';

/** A page with a `forecastSection` needs this once. */
export const FORECAST_STYLE = new Html(`<style>
.curves { display: grid; grid-template-columns: repeat(auto-fill, minmax(230px, 1fr)); gap: 0.5rem; }
.curves svg, .overview svg { display: block; width: 100%; height: auto; }
.overview .narrow { display: none; }
.departures td:first-child { min-width: 0; white-space: nowrap; }
@media (max-width: 520px) {
  .overview .wide { display: none; }
  .overview .narrow { display: block; }
  .departures :is(th, td) { padding-inline: 0.2rem; }
  .departures td span { display: block; color: var(--muted); }
}
</style>`);

export interface SectionOptions {
  /** The level of its headings. */
  level?: 2 | 3;
  /** How many of the next departures get a curve, beside those that need a look. */
  mostCurves?: number;
  say?: Wording;
}

const amount = (value: number): string => value.toFixed(value < 10 ? 1 : 0);

function forecastTable(departures: readonly DepartureForecast[], say: Wording): Html {
  const notes = [...new Set(departures.map(noteOf))].filter(Boolean);
  const mark = (note: string): Content =>
    note && markup`<sup title="${say(note)}">${notes.indexOf(note) + 1}</sup>`;
  return markup`<div class="departures">${table(
    [say('departure'), 'days left', 'on hand', 'will turn up', 'bid price', 'lowest open'],
    departures.map((each) => [
      each.departure,
      each.daysLeft,
      each.onHand,
      markup`${amount(each.final.mean)} <span>(${each.final.low.toFixed(0)}–${each.final.high.toFixed(0)})</span>`,
      amount(each.bidPrice),
      [each.lowestOpenClass ?? 'none', mark(noteOf(each))],
    ]),
  )}</div>${notes.length > 0 && markup`<ol class="key">${notes.map((note) => markup`<li>${say(note)}</li>`)}</ol>`}`;
}

const reasons = (departures: readonly DepartureForecast[], say: Wording): Html =>
  markup`<ul>${departures.map(({ departure, reason, onHand }) => markup`<li><b>${departure}</b>, with ${onHand} on hand: ${say(reason ?? '')}</li>`)}</ul>`;

/** One market's figures and tables. Its departures must have their curves. */
export function forecastSection(
  departures: readonly DepartureForecast[],
  { level = 2, mostCurves = MOST_CURVES, say = inAirlineWords }: SectionOptions = {},
): Html {
  if (departures.length === 0) return markup``;
  const axis = bookingAxis(departures);
  const heading = (text: string): Html => markup`<h${level}>${say(text)}</h${level}>`;
  const curves = (some: readonly DepartureForecast[]): Html =>
    markup`<div class="curves">${some.map((each) => drawCurve(each, axis))}</div>`;
  const flagged = departures
    .filter(({ attention }) => attention >= 1)
    .sort((a, b) => b.attention - a.attention);
  const [first, others] = [flagged.slice(0, SHOWN_AT_ONCE), flagged.slice(SHOWN_AT_ONCE)];
  const drawn = departures.slice(0, mostCurves);
  const later = drawn.slice(SHOWN_AT_ONCE);
  return markup`<div class="overview"><div class="wide">${drawOutlook(departures, 760, say)}</div><div class="narrow">${drawOutlook(departures, 360, say)}</div></div>
<p class="key">${say(OUTLOOK_KEY)}</p>
${heading('Look at these first')}
<p class="key">${say(CURVE_KEY)}</p>
${first.length > 0 ? [reasons(first, say), curves(first)] : markup`<p>${say('No departure stands out from its usual curve.')}</p>`}
${others.length > 0 && folded(`${others.length} more that stand out`, reasons(others, say))}
${heading('The next departures')}
${forecastTable(departures.slice(0, SHOWN_AT_ONCE), say)}
${curves(drawn.slice(0, SHOWN_AT_ONCE))}
${departures.length > SHOWN_AT_ONCE && folded(say(`The table of all ${departures.length} departures`), forecastTable(departures, say))}
${later.length > 0 && folded(`The curves of the next ${later.length}`, curves(later))}`;
}

/** The page of `forecast --report`. */
export function forecastReport(forecast: MarketForecast, market: Market, estimator: string): string {
  const lead = `${counted(forecast.departures.length, 'departure')} on sale at the end of ${forecast.asOf}, forecast by ${estimator}.`;
  return page(
    `Forecast of ${market.name}`,
    markup`<p>${lead}</p>${FORECAST_STYLE}\n${forecastSection(forecast.departures)}`,
  );
}
