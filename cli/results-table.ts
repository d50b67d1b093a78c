import { formatInterval, formatMean } from '../experiments/report/numbers.js';
import { POOLED } from '../experiments/study-checks.js';
import type { Summary } from '../experiments/summary.js';
import { pointOf, sweepsOf } from '../experiments/sweep-settings.js';
import { formatTable } from './output.js';

/** The rows pooled over all markets and volumes. */
export function describeResults({ study, results }: Summary): string {
  const swept = sweepsOf(study).map(({ setting }) => setting);
  const seats = results[0].emptySeats ? ['denied', 'empty seats'] : [];
  const showsLikelihood = swept.includes('assumedDrift');
  const rows = results
    .filter(({ market, volume }) => market === POOLED && volume === POOLED)
    .map((result) => [
      result.estimator,
      ...swept.map((_, at) => String(pointOf(result)[at] ?? '')),
      ...[result.efficiency, result.revenueGapPercent, result.expectedRevenueGapPercent].map(formatInterval),
      ...(showsLikelihood ? [formatInterval(result.logLikelihood ?? null)] : []),
      result.loadFactor.toFixed(2),
      ...[result.deniedBoardings, result.emptySeats].flatMap((count) => (count ? formatMean(count) : [])),
    ]);
  const header = [
    'estimator',
    ...swept,
    'efficiency',
    'revenue gap, %',
    'expected gap, %',
    ...(showsLikelihood ? ['log-likelihood'] : []),
    'load factor',
    ...seats,
  ];
  return `${study.name}: pooled over markets and volumes, with 95% intervals\n\n${formatTable([header, ...rows])}`;
}
