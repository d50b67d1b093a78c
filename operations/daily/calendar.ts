/* Calendars of load and bid price. They are tables, so that their figures can be read, searched and copied. */
import type { DepartureForecast } from '../../engine/analysis/forecast/answer.js';
import { dayLabel } from '../../engine/files/dates.js';
import { weekdayOf } from '../../engine/model/departure-effects.js';
import { Html, markup } from '../../experiments/report/drawing/html.js';
import type { DailyMarket } from './answer.js';
import { dayOfLabel } from './changes.js';

const WEEKDAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];
/** The loads at which a cell gets darker. */
const SHADES = [0.5, 0.7, 0.85, 0.95];

export const CALENDAR_STYLE = new Html(`<style>
.calendar table { border-collapse: separate; border-spacing: 2px; border: 0; font-size: 0.75rem; line-height: 1.25; }
.calendar :is(th, td) { padding: 0.15rem 0.3rem; border: 0; min-width: 0; text-align: center; white-space: nowrap; }
.calendar th[scope="row"] { position: sticky; left: 0; background: var(--paper); text-align: left; vertical-align: middle; max-width: 9em; overflow: hidden; text-overflow: ellipsis; }
.calendar :is(b, small) { display: block; }
.calendar .look { outline: 2px solid var(--vermilion); outline-offset: -2px; }
${[6, 16, 28, 42, 58].map((share, shade) => `.s${shade} { background: color-mix(in srgb, var(--blue) ${share}%, var(--paper)); }`).join('\n')}
</style>`);

export const CALENDAR_KEY =
  'Each departure shows its forecast load factor, which also shades it, and beneath that its bid price. One in a frame needs a look.';

function cell(departure: DepartureForecast | undefined): Html {
  if (!departure) return markup`<td></td>`;
  const load = departure.final.mean / departure.capacity;
  const shade = SHADES.filter((least) => load >= least).length;
  return markup`<td class="s${shade}${departure.attention >= 1 && ' look'}" title="${departure.departure}"><b>${Math.round(100 * load)}%</b>${departure.bidPrice.toFixed(0)}</td>`;
}

const byDay = ({ departures }: Pick<DailyMarket, 'departures'>): Map<number, DepartureForecast> =>
  new Map(departures.map((each) => [dayOfLabel(each.departure), each]));

const isDate = (label: string): boolean => Number.isNaN(Number(label));

const grid = (header: readonly Html[], rows: readonly Html[]): Html =>
  markup`<div class="table calendar"><table><thead><tr><th></th>${header}</tr></thead><tbody>${rows}</tbody></table></div>\n`;

/** One market, with a row for each week that has a departure. */
export function weeksCalendar(market: Pick<DailyMarket, 'departures'>): Html {
  const days = byDay(market);
  const dated = market.departures.every(({ departure }) => isDate(departure));
  const mondays = new Set([...days.keys()].map((day) => day - weekdayOf(day)));
  return grid(
    WEEKDAYS.map((name, index) => markup`<th>${dated ? name : `+${index}`}</th>`),
    [...mondays].map(
      (monday) =>
        markup`<tr><th scope="row">${dayLabel(monday, dated)}</th>${WEEKDAYS.map((_, index) => cell(days.get(monday + index)))}</tr>\n`,
    ),
  );
}

/** A row for each market, and a column for each of so many days after `asOf`. */
export function marketsCalendar(markets: readonly DailyMarket[], asOf: string, length: number): Html {
  const days = Array.from({ length }, (_, index) => dayOfLabel(asOf) + 1 + index);
  const heading = (day: number): Html =>
    isDate(asOf)
      ? markup`<th><small>${WEEKDAYS[weekdayOf(day)]}</small>${dayLabel(day, true).slice(5)}</th>`
      : markup`<th>${dayLabel(day, false)}</th>`;
  return grid(
    days.map(heading),
    markets.map((market) => {
      const own = byDay(market);
      return markup`<tr><th scope="row">${market.market}</th>${days.map((day) => cell(own.get(day)))}</tr>\n`;
    }),
  );
}
