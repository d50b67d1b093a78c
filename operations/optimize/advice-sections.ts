import type { Advice, Change } from '../../engine/control/plan/advice.js';
import type { Trial } from '../../engine/control/plan/trial.js';
import type { Market } from '../../engine/model/market-fields.js';
import { counted } from '../../engine/support/text.js';

/** A paragraph, and the table that follows it. */
export interface Section {
  text: string;
  /** The header first. */
  table?: string[][];
  /** How many of its first columns hold text, and not numbers. Default: 1. */
  textColumns?: number;
}

const signed = (percent: number): string => `${percent <= -0.05 ? '−' : '+'}${Math.abs(percent).toFixed(1)}%`;

const daysOf = (opening: number, { sliceEdges }: Market): string =>
  `${opening}–${sliceEdges[sliceEdges.indexOf(opening) + 1]}`;

function gainText(gain: Advice['gain']): string {
  if (!gain)
    return 'The plan cannot be held against what was on sale: the history does not show that any class was ever closed. Import it with its availability, recorded or inferred.';
  const verdict =
    gain.low > 0 ? '' : ' So the history does not show that this plan is better than those offers.';
  return `Against the recorded offers it should change revenue by ${signed(gain.mean)} (likely range: ${signed(gain.low)} to ${signed(gain.high)}).${verdict}`;
}

function changesSection(changes: readonly Change[], market: Market): Section {
  if (changes.length === 0) return { text: 'It keeps close to the recorded offers in every slice.' };
  const listed = (daysBefore: number, opens: boolean): string =>
    changes
      .filter((change) => change.daysBefore === daysBefore && change.planned > change.recorded === opens)
      .map(
        (change) =>
          `${change.class} ${Math.round(100 * change.recorded)}→${Math.round(100 * change.planned)}`,
      )
      .join(', ');
  const edges = [...new Set(changes.map(({ daysBefore }) => daysBefore))];
  return {
    text: 'What it changes, in percent of the slice for which a class is on sale',
    table: [
      ['days before', 'closes', 'opens'],
      ...edges.map((edge) => [daysOf(edge, market), listed(edge, false), listed(edge, true)]),
    ],
    textColumns: 3,
  };
}

function trialSection({ action, slices, departures, worth }: Trial, market: Market): Section {
  const doubt =
    worth === null
      ? 'The history cannot tell whether customers buy down, and the plan takes it that they do not.'
      : `The history cannot tell how customers respond to other fares; knowing that is worth about ${worth.toFixed(1)}% of revenue.`;
  const which = action === 'close' ? 'these classes and all cheaper ones' : 'these classes';
  return {
    text:
      `${doubt} A trial would tell: ${action} ${which} on ${counted(departures, 'departure')}, ` +
      'each followed by one with the usual offers. Record what was open, and fit again.',
    table: [
      ['days before', action],
      ...slices.map(({ daysBefore, classes }) => [daysOf(daysBefore, market), classes.join(', ')]),
    ],
    textColumns: 2,
  };
}

export const adviceSections = ({ changes, gain, trial }: Advice, market: Market): Section[] => [
  { text: gainText(gain) },
  ...(gain ? [changesSection(changes, market)] : []),
  ...(trial ? [trialSection(trial, market)] : []),
];
