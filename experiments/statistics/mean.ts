import { type Interval, pool, ratioInfluence } from './intervals.js';

/** The mean of independent values, with its 95% interval. */
export const meanInterval = (values: readonly number[]): Interval =>
  pool([ratioInfluence(values.map((value) => [value, 1]))!]);
