import { z } from 'zod';
import type { DepartureForecast } from '../../engine/analysis/forecast/answer.js';
import { toCsv } from '../../engine/files/csv.js';
import { controlsCsv, forecastAnswerSchema, forecastCsv, type ForecastResult } from '../forecast/answer.js';
import { importAnswerSchema, type ImportSummary } from '../import/answer.js';
import { type Change, CHANGE_KINDS } from './changes.js';
import type { Messages } from './messages.js';
import { type DailySettings, settingsSchema } from './settings.js';

export const DAILY_EXTRAS = ['curves', 'csv', 'report', 'history'] as const;

export interface DailyMarket extends Messages {
  market: string;
  /** Of a departure that has no seats of its own. */
  capacity: number;
  /** Dearest first. */
  classes: { name: string; fare: number }[];
  departures: DepartureForecast[];
}

/**
 * The forecasts and controls of all markets of an export, and what has changed since an earlier answer.
 *
 * @example
 * const { markets, changes, failed }: DailyAnswer = await daily(bookings, settings, { since: yesterday });
 */
export interface DailyAnswer extends Messages {
  /** The export shows the end of this day. */
  asOf: string;
  /** The day of the earlier answer. */
  since?: string;
  unit: 'seats' | 'rooms';
  /** As they were used, with what was proposed. Save them for the next export. */
  settings: DailySettings;
  imported?: ImportSummary;
  markets: DailyMarket[];
  failed: { market: string; reason: string }[];
  /** The most revenue at stake first. */
  changes: Change[];
  network?: ForecastResult['network'];
  forecastCsv?: string;
  controlsCsv?: string;
  changesCsv?: string;
  report?: string;
  history?: string;
}

export interface DailyResult {
  /** Its departures have their curves, and it has no CSV. */
  answer: DailyAnswer;
  forecasts: ForecastResult;
}

const messages = {
  warnings: z.array(z.string()).describe('What may make the answer wrong, and calls for a setting.'),
  notices: z.array(z.string()),
};
const beforeOrAfter = z.union([z.string(), z.number()]).nullable();

export const dailyAnswerSchema = z.object({
  asOf: z.string(),
  since: z.string().optional().describe('The day of the earlier answer.'),
  unit: z.enum(['seats', 'rooms']),
  settings: settingsSchema.describe('As they were used, with what was proposed.'),
  imported: importAnswerSchema.omit({ history: true, preview: true }).optional(),
  markets: z.array(
    z.object({
      market: z.string(),
      capacity: z.int(),
      classes: z.array(z.object({ name: z.string(), fare: z.number() })),
      departures: forecastAnswerSchema.shape.departures.unwrap(),
      ...messages,
    }),
  ),
  failed: z.array(z.object({ market: z.string(), reason: z.string() })),
  changes: z
    .array(
      z.object({
        market: z.string(),
        departure: z.string(),
        kind: z.enum(CHANGE_KINDS),
        before: beforeOrAfter,
        after: beforeOrAfter,
        revenueAtStake: z.number(),
        description: z.string(),
      }),
    )
    .describe('Since the earlier answer, with the most revenue at stake first.'),
  network: forecastAnswerSchema.shape.network,
  ...messages,
  forecastCsv: z.string().optional(),
  controlsCsv: z.string().optional(),
  changesCsv: z.string().optional(),
  report: z.string().optional(),
  history: z.string().optional(),
});

export const changesCsv = (changes: readonly Change[]): string =>
  toCsv([
    ['market', 'departure', 'kind', 'before', 'after', 'revenue_at_stake', 'description'],
    ...changes.map(({ market, departure, kind, before, after, revenueAtStake, description }) => [
      market,
      departure,
      kind,
      before,
      after,
      revenueAtStake,
      description,
    ]),
  ]);

const withoutCurves = (market: DailyMarket): DailyMarket => ({
  ...market,
  departures: market.departures.map(({ curve: _curve, ...departure }) => departure),
});

export function dailyAnswerOf(
  { answer, forecasts }: DailyResult,
  { include }: { include: readonly (typeof DAILY_EXTRAS)[number][] },
): DailyAnswer {
  return {
    ...answer,
    markets: include.includes('curves') ? answer.markets : answer.markets.map(withoutCurves),
    ...(include.includes('csv') && {
      forecastCsv: [...forecastCsv(forecasts)].join(''),
      controlsCsv: [...controlsCsv(forecasts)].join(''),
      changesCsv: changesCsv(answer.changes),
    }),
  };
}
