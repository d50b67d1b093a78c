import { exp } from '../../../kernels/portable-math.js';
import { NORMAL_95 } from '../../support/normal.js';
import { type SavedEstimator, savedRows } from '../saved.js';
import { type Hypothesis, logOddsOf } from './hypotheses.js';

/** A sudden change in the number of customers that a filter has found, and has allowed for. */
export interface FoundJump {
  /** The clock's day of the first departure at the new level; without a clock, its number from 0. */
  day: number;
  /** The new level over the old, with a 95% interval. */
  factor: number;
  low: number;
  high: number;
  /** The slices that it touches, from 0. */
  firstSlice: number;
  lastSlice: number;
}

/** The likeliest of the hypotheses, or null where together they no longer outweigh no jump. */
export function describeJump(day: number, hypotheses: readonly Hypothesis[]): FoundJump | null {
  if (!(logOddsOf(hypotheses) > 0)) return null;
  const { first, last, size, variance } = hypotheses.reduce((best, own) =>
    own.logOdds > best.logOdds ? own : best,
  );
  const reach = NORMAL_95 * Math.sqrt(variance);
  return {
    day,
    factor: exp(size),
    low: exp(size - reach),
    high: exp(size + reach),
    firstSlice: first,
    lastSlice: last,
  };
}

const FIELDS = ['day', 'factor', 'low', 'high', 'firstSlice', 'lastSlice'] as const;

export const saveJumps = (jumps: readonly FoundJump[]): SavedEstimator => ({
  jumps: jumps.flatMap((jump) => FIELDS.map((field) => jump[field])),
});

export function restoreJumps(saved: SavedEstimator): FoundJump[] {
  const values = Array.from(savedRows(saved, 'jumps', FIELDS.length));
  return Array.from({ length: values.length / FIELDS.length }, (_, row) => {
    const [day, factor, low, high, firstSlice, lastSlice] = values.slice(
      row * FIELDS.length,
      (row + 1) * FIELDS.length,
    );
    return { day, factor, low, high, firstSlice, lastSlice };
  });
}
