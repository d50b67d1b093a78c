import type { Interval } from '../../../experiments/statistics/intervals.js';
import type { Result } from '../../../experiments/summary.js';
import { decimal, money } from '../ui/format.js';

interface Measure {
  title: string;
  of(result: Result): Interval | null | undefined;
  /** What a perfect estimator would reach. */
  ideal?: number;
  write(value: number): string;
  key: string;
}

/** A table shows those that any of its rows has. */
export const MEASURES: Measure[] = [
  {
    title: 'Efficiency',
    of: (result) => result.efficiency,
    ideal: 1,
    write: decimal,
    key: 'Efficiency is the bound over the squared error, so 1 is the best possible.',
  },
  {
    title: 'Revenue gap, %',
    of: (result) => result.revenueGapPercent,
    ideal: 0,
    write: decimal,
    key: 'The gap is the revenue lost against a perfect forecast.',
  },
  {
    title: 'Expected gap, %',
    of: (result) => result.expectedRevenueGapPercent,
    ideal: 0,
    write: decimal,
    key: 'The expected gap is that without the noise of sales.',
  },
  {
    title: 'Revenue',
    of: (result) => result.revenue,
    write: money,
    key: 'Revenue is that of the first airline, a departure.',
  },
  {
    title: 'Rivals’ revenue',
    of: (result) => result.rivalRevenue,
    write: money,
    key: 'The rivals’ is the mean of the other airlines.',
  },
];
