import { type Interval, sideOf } from '../statistics/intervals.js';
import { measuredDifference, type MeasureName, measures } from '../statistics/measures.js';
import type { Part } from '../statistics/samples.js';
import { formatInterval, formatWithUnit } from './numbers.js';
import { type PaperEstimators, PUBLISHED } from './paper.js';
import { type ArrangedRun, type Contender, differenceOf } from './run.js';

/** An error "orders of magnitude" above the bound is at least ten times as large. */
const NEAR_ZERO = 0.1;

/** What is known of why a claim may not hold here. */
export const CAUSES = {
  'Simple estimation':
    'The paper states neither the smoothing of this estimator nor its limit on a step, and its error turns on both. Here they are 0.1 and 25% of the value; looser ones take its efficiency to 0.',
  Particles:
    'The cloud collapses in 333 dimensions, as its coverage shows, so the result turns on the number of particles, and the revenue gap also on the speed of the drift. The paper states neither.',
  Markets:
    "What an error costs, and which market or volume is hardest, are properties of the markets. Ours share only their sizes with the paper's.",
  Pairing: 'The paper compares separate intervals. Paired differences resolve what those cannot.',
};

/** A statement of the paper's §5.5, tested on a run. */
export interface Claim {
  paper: string;
  here: string;
  agrees: boolean;
  cause: keyof typeof CAUSES;
}

const holds = (interval: Interval | null, value: number): boolean =>
  !!interval && sideOf(interval, value) === 0;
const isPositive = (difference: Interval | null): boolean => !!difference && sideOf(difference) > 0;

function gapClaim(type: 'mle' | 'ukf' | 'pf', { pooled }: Contender): Claim {
  const published = PUBLISHED[type].revenueGapPercent;
  return {
    paper: `${type.toUpperCase()} loses about ${published}% of revenue`,
    here: formatWithUnit(pooled.revenueGapPercent, '%'),
    agrees: holds(pooled.revenueGapPercent, published),
    cause: type === 'pf' ? 'Particles' : 'Markets',
  };
}

/** Whether `higher` exceeds each of `lower` in a measure, shown by the closest of them. */
function exceeds(
  higher: Contender,
  lower: Contender[],
  measure: MeasureName,
): Pick<Claim, 'here' | 'agrees'> {
  const differences = lower.map((other) => ({ other, by: differenceOf(higher, other, measure) }));
  const [{ other, by }] = differences.toSorted((a, b) => (a.by?.mean ?? 0) - (b.by?.mean ?? 0));
  return {
    here: `${higher.name} minus ${other.name}: ${formatInterval(by)}`,
    agrees: differences.every((difference) => isPositive(difference.by)),
  };
}

/** Whether each contender is less efficient in the part `name` than in every other. */
function isHardest(
  name: string,
  parts: readonly Part[],
  contenders: Contender[],
): Pick<Claim, 'here' | 'agrees'> {
  const hardest = parts.find((part) => part.name === name)!;
  const worse = contenders.filter(({ sample }) =>
    parts.every(
      (part) =>
        part === hardest ||
        isPositive(measuredDifference(part.of(sample), hardest.of(sample), measures.efficiency)),
    ),
  );
  return {
    here: `Significant for ${worse.map((contender) => contender.name).join(', ') || 'none of them'}`,
    agrees: worse.length === contenders.length,
  };
}

export function claimsOf({ parts }: ArrangedRun, { se, mle, ukf, pf }: PaperEstimators): Claim[] {
  const gapDifference = differenceOf(ukf, mle, 'revenueGapPercent');
  return [
    {
      paper: "SE's efficiency is near 0",
      here: formatInterval(se.pooled.efficiency),
      agrees: (se.pooled.efficiency?.mean ?? 0) < NEAR_ZERO,
      cause: 'Simple estimation',
    },
    {
      paper: "PF's efficiency is about 1/3",
      here: formatInterval(pf.pooled.efficiency),
      agrees: holds(pf.pooled.efficiency, PUBLISHED.pf.efficiency),
      cause: 'Particles',
    },
    { paper: 'UKF is more efficient than MLE', ...exceeds(ukf, [mle], 'efficiency'), cause: 'Markets' },
    {
      paper: 'MLE is more efficient than PF and SE',
      ...exceeds(mle, [pf, se], 'efficiency'),
      cause: 'Markets',
    },
    gapClaim('mle', mle),
    gapClaim('ukf', ukf),
    gapClaim('pf', pf),
    {
      paper: 'The gaps of UKF and MLE do not differ significantly',
      here: `${ukf.name} minus ${mle.name}: ${formatInterval(gapDifference)}`,
      agrees: holds(gapDifference, 0),
      cause: 'Pairing',
    },
    {
      paper: 'SE loses the most revenue',
      ...exceeds(se, [mle, ukf, pf], 'revenueGapPercent'),
      cause: 'Simple estimation',
    },
    {
      paper: 'All four are least efficient at high volume',
      ...isHardest('high', parts.volume, [se, mle, ukf, pf]),
      cause: 'Markets',
    },
    {
      paper: 'MLE and UKF are least efficient in the intercontinental market',
      ...isHardest('intercontinental', parts.market, [mle, ukf]),
      cause: 'Markets',
    },
  ];
}
