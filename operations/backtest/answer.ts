import { z } from 'zod';
import type { Backtest } from '../../engine/analysis/backtest/backtest.js';
import { type Skipped, skippedSchema } from '../estimate/described.js';

export interface BacktestOutcome {
  /** A `name` is empty in a history without a market column. */
  markets: (Backtest & { name: string })[];
  skipped: Skipped[];
  /** Whether the answer is a list of markets. */
  many: boolean;
}

/**
 * The errors of the forecasts that could have been made of a history.
 *
 * @example
 * const { horizons }: BacktestAnswer = await backtest(history, { horizons: [7, 30] });
 */
export type BacktestAnswer = Pick<Backtest, 'results' | 'horizons'>;

export interface ManyBacktests {
  markets: (BacktestAnswer & { market: string })[];
  /** The markets that could not be scored. */
  skipped: Skipped[];
}

const error = { estimator: z.string(), meanAbsoluteError: z.number() };

const marketBacktest = z.object({
  results: z
    .array(z.object({ ...error, meanDeviance: z.number() }))
    .describe('Of each cell, forecast from the departures before.'),
  horizons: z
    .array(
      z.object({
        days: z.int(),
        departures: z.int(),
        results: z.array(z.object({ ...error, bias: z.number(), coverage: z.number().nullable() })),
      }),
    )
    .optional()
    .describe('Of the bookings that turn up, forecast so many days before.'),
});

export const backtestAnswerSchema = z.object({
  ...marketBacktest.partial().shape,
  markets: z
    .array(marketBacktest.extend({ market: z.string() }))
    .optional()
    .describe('In place of the fields above, for a history of many markets.'),
  skipped: skippedSchema,
});

export function backtestAnswerOf({
  markets,
  skipped,
  many,
}: BacktestOutcome): BacktestAnswer | ManyBacktests {
  const scores = ({ results, horizons }: Backtest): BacktestAnswer => ({
    results,
    ...(horizons && { horizons }),
  });
  return many
    ? { markets: markets.map((each) => ({ market: each.name, ...scores(each) })), skipped }
    : scores(markets[0]);
}
