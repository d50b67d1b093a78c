import { passengersElasticity } from '../../../engine/model/competition/elasticity.js';
import { AIRLINE_MEASURES } from '../../competition/results.js';
import { average, type Interval } from '../../statistics/intervals.js';
import { COMPETITION_MEASURES, type Measure, measured } from '../../statistics/measures.js';
import { type Content, type Html, markup } from '../drawing/html.js';
import { table } from '../drawing/page.js';
import { formatInterval, formatMean } from '../numbers.js';
import { boldIfReal } from '../tables.js';
import { gainOver, type Meeting, meetingsOf, type Scene } from './meetings.js';

const { revenue, rivalRevenue } = COMPETITION_MEASURES;

export const figureOfMeeting = ({ rows }: Meeting, measure: Measure): Interval | null =>
  measured([rows], measure);

export function money(interval: Interval | null): string {
  if (!interval) return '–';
  return interval.mean >= 1000 ? Math.round(interval.mean).toLocaleString('en-US') : formatMean(interval);
}

/** Such as `90,120 ± 310`. */
const withMargin = (interval: Interval | null): string =>
  interval && interval.high !== null
    ? `${money(interval)} ± ${money({ mean: interval.high - interval.mean, low: null, high: null })}`
    : money(interval);

export function resultsTable({ rounds, competition }: Scene): Html {
  const rows = rounds.flatMap(({ title, meetings }) =>
    meetings.map((meeting) => [
      meeting.system.name,
      title,
      withMargin(figureOfMeeting(meeting, revenue)),
      meeting === meetings[0] ? '' : boldIfReal(gainOver(meeting, meetings[0], revenue)),
      money(figureOfMeeting(meeting, rivalRevenue)),
      figureOfMeeting(meeting, AIRLINE_MEASURES.loadFactor(0))!.mean.toFixed(2),
      figureOfMeeting(meeting, AIRLINE_MEASURES.yield(0))?.mean.toPrecision(3) ?? '–',
    ]),
  );
  const baseline = rounds[0].meetings[0].system.name;
  return table(
    [
      `${competition.airlines[0].name} runs`,
      '',
      'Revenue',
      `Over ${baseline}, %`,
      "Rivals' revenue",
      'Load factor',
      'Yield',
    ],
    rows,
    2,
  );
}

/** The meeting of a round in which the first airline earns most. */
export const bestReply = (meetings: readonly Meeting[]): Meeting =>
  meetings.reduce((best, next) =>
    figureOfMeeting(next, revenue)!.mean > figureOfMeeting(best, revenue)!.mean ? next : best,
  );

export function payoffTable({ rounds, competition }: Scene): Html {
  const [{ meetings: first }] = rounds;
  function payoff(meeting: Meeting, isBest: boolean): Content {
    const own = money(figureOfMeeting(meeting, revenue));
    const gain =
      meeting !== first[0] &&
      markup`<br><span class="key">${formatInterval(gainOver(meeting, first[0], revenue))}</span>`;
    return markup`${isBest ? markup`<b>${own}</b>` : own} / ${money(figureOfMeeting(meeting, rivalRevenue))}${gain}`;
  }
  const best = rounds.map(({ meetings }) => bestReply(meetings));
  return table(
    [`${competition.airlines[0].name} runs`, ...rounds.map(({ title }) => title)],
    first.map(({ system }, row) => [
      system.name,
      ...rounds.map(({ meetings }) => payoff(meetings[row], best.includes(meetings[row]))),
    ]),
  );
}

/** Null where no airline runs an estimator. */
export function elasticityTable({ rounds, competition }: Scene): Html | null {
  const own = passengersElasticity(competition, competition.airlines[0]);
  const rows = rounds[0].meetings.flatMap(({ system }, row) => {
    const figures = rounds.map(({ meetings }) =>
      figureOfMeeting(meetings[row], AIRLINE_MEASURES.elasticity(0)),
    );
    return figures.some(Boolean)
      ? [[system.name, ...figures.map(formatInterval), own?.toFixed(2) ?? '–']]
      : [];
  });
  return rows.length > 0
    ? table(['Estimator', ...rounds.map(({ title }) => title), "The passengers' own"], rows)
    : null;
}

/** The mean number of an airline's first choices who flew with the airline at `other`, or past the last, with none. */
export const flownWith = ({ rows }: Meeting, airline: number, other: number): number =>
  average(rows.map(({ airlines }) => airlines![airline].flownWith[other]));

export const hasElasticities = (scene: Scene): boolean =>
  meetingsOf(scene).some(({ rows }) => rows[0].airlines![0].elasticity !== null);
