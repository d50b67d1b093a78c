import { counted } from '../engine/support/text.js';
import { inAirlineWords, inHotelWords } from '../experiments/report/hotel-words.js';
import type { DailyAnswer } from '../operations/daily/answer.js';
import { OVERVIEW_HEADER, OVERVIEW_KEY, overviewOf } from '../operations/daily/overview.js';
import { formatTable } from './output.js';

const SHOWN_CHANGES = 10;
const SHOWN_WARNINGS = 10;

const andMore = (count: number, where: string): string[] =>
  count > 0 ? [`  and ${count} more in ${where}`] : [];

function describeChanges({ since, changes }: DailyAnswer): string[] {
  if (since === undefined) return [];
  if (changes.length === 0) return [`Nothing of note has changed since ${since}.`];
  const rows = changes
    .slice(0, SHOWN_CHANGES)
    .map(({ market, departure, description, revenueAtStake }) => [
      `  ${market}`,
      departure,
      String(revenueAtStake).padStart(String(changes[0].revenueAtStake).length),
      description,
    ]);
  const title = `${counted(changes.length, 'change')} since ${since}, with the revenue at stake:`;
  return [
    [title, formatTable(rows, 4), ...andMore(changes.length - SHOWN_CHANGES, 'changes.csv')].join('\n'),
  ];
}

export function describeDaily(answer: DailyAnswer): string {
  const { asOf, unit, markets } = answer;
  const say = unit === 'rooms' ? inHotelWords : inAirlineWords;
  return [
    `At the end of ${asOf}:`,
    formatTable([OVERVIEW_HEADER, ...markets.map((market) => [market.market, ...overviewOf(market)])]),
    say(OVERVIEW_KEY),
    ...describeChanges(answer),
  ].join('\n\n');
}

/** Every market that failed, and the first warnings. The report has the rest, with the routine notices. */
export function dailyWarnings({ failed, warnings, markets }: DailyAnswer): string[] {
  const all = [
    ...warnings,
    ...markets.flatMap(({ market, warnings: own }) =>
      own.map((warning) => (markets.length > 1 ? `"${market}": ${warning}` : warning)),
    ),
  ];
  return [
    ...failed.map(({ market, reason }) => `The market "${market}" has no forecast: ${reason}.`),
    ...all.slice(0, SHOWN_WARNINGS).map((warning) => `Warning: ${warning}`),
    ...andMore(all.length - SHOWN_WARNINGS, 'report.html'),
  ];
}
