import { describeJump } from '../engine/analysis/estimate/jumps.js';
import type { DepartureForecast, LegControl, MarketForecast } from '../engine/analysis/forecast/answer.js';
import { counted } from '../engine/support/text.js';
import { noteOf } from '../experiments/report/departure-notes.js';
import type { ForecastResult } from '../operations/forecast/answer.js';
import { formatTable } from './output.js';

const MOST_NAMED = 5;

function needingALook(departures: readonly DepartureForecast[]): string[] {
  const marked = departures.filter(({ reason }) => reason !== null).sort((a, b) => b.attention - a.attention);
  if (marked.length === 0) return [];
  const lines = marked.slice(0, MOST_NAMED).map(({ departure, reason }) => `  ${departure}: ${reason}`);
  const more = marked.length > MOST_NAMED ? [`  and ${marked.length - MOST_NAMED} more`] : [];
  return [['Look first at those marked *:', ...lines, ...more].join('\n')];
}

function describeMarket(
  title: string,
  { asOf, departures, jumps = [] }: MarketForecast,
  estimator: string,
): string {
  if (departures.length === 0) return `${title}: no departure is on sale after ${asOf}.`;
  const remarks = departures.map(noteOf);
  const notes = [...new Set(remarks.filter(Boolean))];
  const rows = departures.map(
    ({ departure, daysLeft, onHand, final, bidPrice, lowestOpenClass, reason }, at) => [
      reason === null ? departure : `${departure} *`,
      String(daysLeft),
      String(onHand),
      final.mean.toFixed(1),
      `${final.low}–${final.high}`,
      bidPrice.toFixed(2),
      `${lowestOpenClass ?? '(none)'}${remarks[at] && ` [${notes.indexOf(remarks[at]) + 1}]`}`,
    ],
  );
  return [
    `${title}: ${counted(departures.length, 'departure')} on sale at the end of ${asOf}, forecast by ${estimator}`,
    formatTable([
      ['departure', 'days left', 'on hand', 'will turn up', '95% interval', 'bid price', 'lowest open class'],
      ...rows,
    ]),
    ...(notes.length > 0 ? [notes.map((note, at) => `[${at + 1}] ${note}`).join('\n')] : []),
    ...needingALook(departures),
    ...jumps.map(describeJump),
  ].join('\n\n');
}

const describeLegs = (legs: readonly LegControl[]): string =>
  `The legs of the network\n\n${formatTable([
    ['leg', 'departure', 'seats', 'on hand', 'bid price'],
    ...legs.map(({ leg, date, capacity, onHand, bidPrice }) => [
      leg,
      date,
      String(capacity),
      String(onHand),
      bidPrice?.toFixed(2) ?? '(closed)',
    ]),
  ])}`;

export const describeForecast = ({ markets, choice, network }: ForecastResult): string =>
  [
    ...markets.map(({ name, market, forecast }) =>
      describeMarket(name || market.name, forecast, choice.label),
    ),
    ...(network ? [describeLegs(network.legs)] : []),
  ].join('\n\n');
