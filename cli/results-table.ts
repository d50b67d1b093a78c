import { formatInterval, formatMean } from '../experiments/report/numbers.js';
import { groupBy } from '../experiments/statistics/measures.js';
import { POOLED } from '../experiments/study-checks.js';
import type { Summary } from '../experiments/summary.js';
import { pointOf, sweepsOf } from '../experiments/sweep-settings.js';
import { formatTable } from './output.js';

/** Revenues of different competitions or volumes cannot be pooled, so each has its own rows. */
function describeCompetitions({ study, results }: Summary, swept: readonly string[]): string {
  const rows = results
    .filter(({ market, volume }) => market !== POOLED && volume !== POOLED)
    .map((result) => [
      result.market,
      result.volume,
      result.estimator,
      ...swept.map((_, at) => String(pointOf(result)[at] ?? '')),
      ...[result.revenue ?? null, result.rivalRevenue ?? null].map(formatInterval),
      result.loadFactor.toFixed(2),
    ]);
  const byScene = groupBy(rows, ([market, volume]) => [market, volume]).flat();
  const header = [
    'competition',
    'volume',
    'estimator',
    ...swept,
    'revenue',
    "rivals' revenue",
    'load factor',
  ];
  return `${study.name}: a departure of the first airline, with 95% intervals\n\n${formatTable([header, ...byScene])}`;
}

/** The rows pooled over all markets and volumes. */
export function describeResults(summary: Summary): string {
  const { study, results } = summary;
  const swept = sweepsOf(study).map(({ setting }) => setting);
  if (study.competitions) return describeCompetitions(summary, swept);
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
