import { passengersElasticity } from '../../../engine/model/competition/elasticity.js';
import { sum } from '../../../engine/support/sum.js';
import { AIRLINE_MEASURES, ofAirline } from '../../competition/results.js';
import { type Interval, sideOf } from '../../statistics/intervals.js';
import { COMPETITION_MEASURES } from '../../statistics/measures.js';
import { pairings } from '../../statistics/samples.js';
import { formatWithUnit } from '../numbers.js';
import { gainOver, type Meeting, meetingsOf, type Scene } from './meetings.js';
import { bestReply, figureOfMeeting, money } from './tables.js';

const { revenue } = COMPETITION_MEASURES;

function revenueFindings({ rounds }: Scene): string[] {
  return rounds.map(({ title, meetings }) => {
    const best = bestReply(meetings);
    const earns = `${title[0].toUpperCase()}${title.slice(1)}, ${best.system.name} earns`;
    const amount = `${money(figureOfMeeting(best, revenue))} a departure`;
    if (meetings.length === 1) return `${earns} ${amount}.`;
    const second = bestReply(meetings.filter((meeting) => meeting !== best));
    const gain = gainOver(best, second, revenue);
    const doubt = gain && sideOf(gain) === 0 ? ', which this run cannot tell from nothing' : '';
    return `${earns} most: ${amount}. That is ${formatWithUnit(gain, '%')} more than ${second.system.name}${doubt}.`;
  });
}

const meetsItself = ({ system, rival }: Meeting): boolean => system.name === rival;

/** Where several rivals were met, the meetings of a system with itself lie in different rounds. */
function adoptionFindings(scene: Scene): string[] {
  const mutual = meetingsOf(scene).filter(meetsItself);
  if (scene.rounds.length < 2 || new Set(mutual.map(({ system }) => system)).size < mutual.length) return [];
  return pairings(mutual).map(([all, none]) => {
    const { meetings } = scene.rounds.find((round) => round.meetings.includes(none))!;
    const one = meetings.find(({ system }) => system === all.system)!;
    const [alone, together] = [one, all].map((meeting) =>
      formatWithUnit(gainOver(meeting, none, revenue), '%'),
    );
    return `An airline that goes from ${none.system.name} to ${all.system.name} gains ${alone} if its rivals stay, and ${together} if they go too.`;
  });
}

function spiralFinding(scene: Scene): string[] {
  const { classes, airlines } = scene.competition;
  const cheapest = Math.max(...airlines[0].paths.map(({ fares }) => fares[fares.length - 1].fareClass));
  function shareOf(meeting: Meeting): Interval | null {
    const share = figureOfMeeting(
      meeting,
      ofAirline(0, ({ sold }) => [100 * sold[cheapest], sum(sold)]),
    );
    return (
      share && {
        ...share,
        low: share.low && Math.max(0, share.low),
        high: share.high && Math.min(100, share.high),
      }
    );
  }
  const mutual = meetingsOf(scene).filter(meetsItself);
  const shares = (mutual.length > 0 ? mutual : scene.rounds[0].meetings).map(
    (meeting) => `${formatWithUnit(shareOf(meeting), '%')} under ${meeting.system.name}`,
  );
  const when =
    mutual.length > 0
      ? 'When all airlines run one system'
      : `With ${scene.rounds[0].meetings[0].rival} as the rival`;
  return classes.length > 1
    ? [`${when}, the share of the passengers in the cheapest class is ${shares.join(', ')}.`]
    : [];
}

function elasticityFinding(scene: Scene): string[] {
  const own = passengersElasticity(scene.competition, scene.competition.airlines[0]);
  const believed = meetingsOf(scene).flatMap(
    (meeting) => figureOfMeeting(meeting, AIRLINE_MEASURES.elasticity(0))?.mean ?? [],
  );
  if (own === null || believed.length === 0) return [];
  const range = [...new Set([Math.min(...believed), Math.max(...believed)].map((value) => value.toFixed(2)))];
  return [
    `The passengers' own elasticity is ${own.toFixed(2)}, and the estimators take it for ${range.join(' to ')}.`,
  ];
}

export const findingsOf = (scene: Scene): string[] =>
  [revenueFindings, adoptionFindings, spiralFinding, elasticityFinding].flatMap((find) => find(scene));
