import type { Advice, Change } from '../engine/control/plan/advice.js';
import type { Trial } from '../engine/control/plan/trial.js';
import type { Market } from '../engine/model/market-fields.js';
import { counted } from '../engine/support/text.js';
import type { MarketPlan } from '../operations/optimize/market.js';
import { formatTable } from './output.js';

const signed = (percent: number): string => `${percent < -0.05 ? '−' : '+'}${Math.abs(percent).toFixed(1)}%`;

const daysOf = (opening: number, { sliceEdges }: Market): string =>
  `${opening}–${sliceEdges[sliceEdges.indexOf(opening) + 1]}`;

function describeChanges(changes: readonly Change[], market: Market): string {
  if (changes.length === 0) return 'It keeps close to the recorded offers in every slice.';
  const listed = (daysBefore: number, opens: boolean): string =>
    changes
      .filter((change) => change.daysBefore === daysBefore && change.planned > change.recorded === opens)
      .map(
        (change) =>
          `${change.class} ${Math.round(100 * change.recorded)}→${Math.round(100 * change.planned)}`,
      )
      .join(', ');
  const rows = [...new Set(changes.map(({ daysBefore }) => daysBefore))].map((edge) => [
    daysOf(edge, market),
    listed(edge, false),
    listed(edge, true),
  ]);
  return `What it changes, in percent of the slice for which a class is on sale\n\n${formatTable([['days before', 'closes', 'opens'], ...rows], 3)}`;
}

function describeGain(gain: Advice['gain']): string {
  if (!gain)
    return 'The history records no closures, so the plan cannot be held against what was on sale. An open column would allow that.';
  const verdict =
    gain.low > 0 ? '' : ' So the history does not show that this plan is better than those offers.';
  return `Against the recorded offers it should gain ${signed(gain.mean)} of revenue (95% interval: ${signed(gain.low)} to ${signed(gain.high)}).${verdict}`;
}

function describeTrial({ action, slices, departures, worth }: Trial, market: Market): string {
  const doubt =
    worth === null
      ? 'The history cannot tell whether customers buy down, and the plan takes it that they do not.'
      : `The history cannot tell how customers respond to other fares; knowing that is worth about ${worth.toFixed(1)}% of revenue.`;
  const rows = slices.map(({ daysBefore, classes }) => [daysOf(daysBefore, market), classes.join(', ')]);
  return (
    `${doubt} A trial would tell: ${action} these classes${action === 'close' ? ' and all cheaper ones' : ''} on ${counted(departures, 'departure')}, ` +
    `each followed by one with the usual offers. Record what was open, and fit again.\n\n${formatTable([['days before', action], ...rows], 2)}`
  );
}

function describeAdvice({ changes, gain, trial }: Advice, market: Market): string[] {
  return [
    describeGain(gain),
    ...(gain ? [describeChanges(changes, market)] : []),
    ...(trial ? [describeTrial(trial, market)] : []),
  ];
}

function titleOf({ weekday, advice }: MarketPlan, { name, recorded }: Market): string {
  const day =
    weekday === 'average'
      ? ' on an average day (--date gives a weekday its own plan)'
      : weekday
        ? ` on a ${weekday}`
        : '';
  const kind = advice ? ', under the safe plan' : recorded ? ', if the estimate is exact' : '';
  return `Expected revenue of ${name}${day}${kind}`;
}

const spread = (shares: readonly number[], most: number, least: number): number[] => [
  ...new Set(shares.map((share) => Math.max(least, Math.round(share * most)))),
];

export function describePlan(plan: MarketPlan, market: Market): string {
  const { expectedRevenue, bidPrices, transformedFares, overbookingBidPrices, advice } = plan;
  const money = (value: number | null): string => value?.toFixed(market.classes[0].fare < 100 ? 2 : 0) ?? '–';
  const bySlice = (header: (string | number)[], rows: (number | null)[][]): string =>
    formatTable([
      ['days before', ...header.map(String)],
      ...rows.map((row, slice) => [String(market.sliceEdges[slice]), ...row.map(money)]),
    ]);
  const seats = spread([0, 0.05, 0.1, 0.25, 0.5, 0.75, 1], market.capacity, 1);
  const beyond = spread([0, 0.02, 0.05, 0.1, 0.2, 0.35, 0.5], market.capacity, 0).filter(
    (count) => count < (overbookingBidPrices?.[0].length ?? 0),
  );
  return [
    `${titleOf(plan, market)}: ${money(expectedRevenue)}`,
    'Bid prices at the opening of each slice, by seats left (--json has every count)',
    bySlice(
      seats,
      bidPrices.map((row) => seats.map((left) => row[left - 1])),
    ),
    ...(overbookingBidPrices && beyond.length > 0
      ? [
          'Bid prices once the flight is full, by bookings beyond the seats',
          bySlice(
            beyond,
            overbookingBidPrices.map((row) => beyond.map((count) => row[count])),
          ),
        ]
      : []),
    'Transformed fares (– where the offer is never made)',
    bySlice(
      market.classes.map(({ name }) => name),
      transformedFares,
    ),
    ...(advice ? describeAdvice(advice, market) : []),
  ].join('\n\n');
}
