import type { Progress } from '../../engine/analysis/estimate/stages.js';
import { counted } from '../../engine/support/text.js';
import { type Content, Html, markup } from '../../experiments/report/drawing/html.js';
import { folded, page, table } from '../../experiments/report/drawing/page.js';
import { FORECAST_STYLE, forecastSection } from '../../experiments/report/forecast-report.js';
import type { Wording } from '../../experiments/report/hotel-words.js';
import type { DailyAnswer, DailyMarket } from './answer.js';
import { CALENDAR_KEY, CALENDAR_STYLE, marketsCalendar, weeksCalendar } from './calendar.js';
import type { Change } from './changes.js';
import { OVERVIEW_HEADER, OVERVIEW_KEY, overviewOf } from './overview.js';

const FIRST_CHANGES = 15;
const MOST_CHANGES = 500;
const CALENDAR_DAYS = 56;
/** More departures than this, over all markets, make a page too slow to open. Each market keeps its next weeks. */
const MOST_DEPARTURES = 12_000;
const FEWEST_DEPARTURES = 28;
const CURVES = 6;

const STYLE = new Html(`<style>
.warnings { border-left: 4px solid var(--vermilion); padding-left: 2rem; }
.changes td { min-width: 0; }
.changes td:nth-child(2) { white-space: nowrap; }
section { content-visibility: auto; contain-intrinsic-size: auto 1500px; }
</style>`);

/** A message names a setting in backticks. */
const item = (message: string): Html =>
  markup`<li>${message.split('`').map((part, index) => (index % 2 ? markup`<code>${part}</code>` : part))}</li>`;

const warningsOf = (warnings: readonly string[]): Content =>
  warnings.length > 0 && markup`<ul class="warnings">${warnings.map(item)}</ul>`;

const noticesOf = (notices: readonly string[]): Content =>
  notices.length > 0 &&
  folded(counted(notices.length, 'routine notice'), markup`<ul>${notices.map(item)}</ul>`);

function changesSection({ since, changes }: DailyAnswer, say: Wording): Content {
  if (since === undefined) return false;
  const listed = (some: readonly Change[]): Html =>
    markup`<div class="changes">${table(
      ['market', say('departure'), 'change', 'revenue at stake'],
      some.map(({ market, departure, description, revenueAtStake }) => [
        market,
        departure,
        description,
        revenueAtStake,
      ]),
      3,
    )}</div>`;
  const further = changes.slice(FIRST_CHANGES, MOST_CHANGES);
  return markup`<h2>Changes since ${since}</h2>
${changes.length > 0 ? listed(changes.slice(0, FIRST_CHANGES)) : markup`<p>Nothing of note has changed.</p>`}
${further.length > 0 && folded(`The next ${further.length} of ${changes.length} changes`, listed(further))}`;
}

function overviewSection({ markets, failed, warnings }: DailyAnswer, say: Wording): Html {
  const name = ({ market, warnings: own }: DailyMarket, index: number): Html =>
    markup`<a href="#market-${index}">${market}</a>${own.length > 0 && ` (${counted(own.length, 'warning')})`}`;
  return markup`<h2>Overview</h2>
${table(
  OVERVIEW_HEADER,
  markets.map((market, index) => [name(market, index), ...overviewOf(market)]),
)}
<p class="key">${say(OVERVIEW_KEY)}</p>
${warningsOf([...failed.map(({ market, reason }) => `The market "${market}" has no forecast: ${reason}.`), ...warnings])}`;
}

function calendarSection({ markets, asOf }: DailyAnswer, say: Wording): Html {
  const many = markets.length > 1;
  return markup`<h2>Load and bid price</h2>
<p class="key">${say(CALENDAR_KEY)}${many && ` Scroll sideways for the next ${CALENDAR_DAYS / 7} weeks.`}</p>
${many ? marketsCalendar(markets, asOf, CALENDAR_DAYS) : weeksCalendar(markets[0])}`;
}

function marketSection({ markets }: DailyAnswer, index: number, say: Wording): Html {
  const market = markets[index];
  const shown = Math.max(FEWEST_DEPARTURES, Math.floor(MOST_DEPARTURES / markets.length));
  const departures = market.departures.slice(0, shown);
  const cut = `This shows the next ${shown} of ${market.departures.length} departures. The forecast's table has them all.`;
  return markup`<section id="market-${index}"><h2>${market.market}</h2>
${warningsOf(market.warnings)}
${departures.length === 0 && markup`<p>${say('No departure is on sale.')}</p>`}
${departures.length < market.departures.length && markup`<p class="key">${say(cut)}</p>`}
${forecastSection(departures, { level: 3, mostCurves: CURVES, say })}
${markets.length > 1 && departures.length > 0 && folded('The calendar of this market', weeksCalendar({ departures }))}
${noticesOf(market.notices)}</section>\n`;
}

/** One page for all markets. Their departures must have their curves. */
export async function dailyReport(answer: DailyAnswer, say: Wording, progress: Progress): Promise<string> {
  const { asOf, markets, notices } = answer;
  const sections: Html[] = [];
  for (const index of markets.keys()) {
    sections.push(marketSection(answer, index, say));
    await progress(index + 1, markets.length);
  }
  const onSale = markets.reduce((count, { departures }) => count + departures.length, 0);
  return page(
    `Forecasts and controls of ${asOf}`,
    markup`<p>${say(`${counted(onSale, 'departure')} on sale in ${counted(markets.length, 'market')}, at the end of that day.`)}</p>
${[STYLE, CALENDAR_STYLE, FORECAST_STYLE]}
${changesSection(answer, say)}
${overviewSection(answer, say)}
${noticesOf(notices)}
${calendarSection(answer, say)}
${sections}`,
  );
}
