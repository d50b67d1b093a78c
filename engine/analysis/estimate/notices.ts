import type { Departure } from '../../files/history/history.js';
import { dayLabel } from '../../files/dates.js';
import type { CancellationRates } from '../../inference/cancellation-counts.js';
import type { Estimator } from '../../inference/estimator.js';
import { collapseWarning } from '../../inference/particles/collapse.js';
import type { Market } from '../../model/market-fields.js';
import { counted } from '../../support/text.js';
import { median } from './quantile.js';

/** A pause is long from this many days, and this many usual gaps between departures. */
const LONG_PAUSE = { days: 14, gaps: 6 };

export const isDate = (label: string): boolean => /^\d+-/.test(label);

export const gapsBetween = (days: readonly number[]): number[] =>
  days.slice(1).map((day, at) => day - days[at]);

/** Warns of the longest pause before one of `fresh`, in a market without `driftDays`. */
export function pauseNotices(
  market: Market,
  fresh: readonly Departure[],
  earlierDays: number[] = [],
): string[] {
  if (market.driftDays !== undefined || !isDate(fresh[0]?.label ?? '')) return [];
  const days = [...earlierDays, ...fresh.map(({ day }) => day)];
  const gaps = gapsBetween(days);
  const longest = gaps.slice(-fresh.length).reduce((most, gap) => Math.max(most, gap), 0);
  const at = gaps.lastIndexOf(longest);
  const usual = gaps.length > 1 ? median(gaps.toSpliced(at, 1)) : 1;
  if (longest < Math.max(LONG_PAUSE.days, LONG_PAUSE.gaps * usual)) return [];
  return [
    `Warning: there is a pause of ${longest} days between ${dayLabel(days[at], true)} and ${dayLabel(days[at + 1], true)}, ` +
      `and demand drifts over it as if by one departure, so the estimate is slow to follow. Fit the market again, or add "driftDays": ${usual} to its file.`,
  ];
}

export function collapseNotices(estimator: Estimator, label: string): string[] {
  const warning = collapseWarning(estimator);
  return warning ? [`Warning: in ${label}, ${warning}.`] : [];
}

/** Names the departures that a saved state had learnt from, and that a history now shows otherwise. */
export function changeNotice(
  changed: readonly Departure[],
  startedAfresh: boolean,
  source = 'the state',
): string {
  const which = `${counted(changed.length, 'departure')} changed since ${source} was saved, the first on ${changed[0].label}`;
  const advice = 'If they were still on sale then, import with the day of the export as its as-of date.';
  return startedAfresh
    ? `${which}, so the estimate starts afresh from the whole history. ${advice}`
    : `Warning: ${which}, and the estimate still rests on the old figures. Give the whole history to mend that. ${advice}`;
}

export function cancellationNotices(market: Market, followed?: CancellationRates): string[] {
  const anyLost = followed && [...followed.rate.flat(), ...followed.noShow].some((chance) => chance > 0);
  return anyLost && !market.cancellation
    ? [
        'The history has cancellations and the market has none, so its bid prices do not overbook. Fit the market again to learn them.',
      ]
    : [];
}
