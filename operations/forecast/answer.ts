import { z } from 'zod';
import type { MarketForecast } from '../../engine/analysis/forecast/answer.js';
import { toCsv } from '../../engine/files/csv.js';
import type { Market } from '../../engine/model/market-fields.js';
import type { EstimatorChoice } from '../../engine/parts/choice.js';
import { jumpsSchema } from '../estimate/answer.js';
import { type Skipped, skippedSchema } from '../estimate/described.js';

export const FORECAST_EXTRAS = ['curves', 'csv', 'report'] as const;

export interface ForecastResult {
  choice: EstimatorChoice;
  /** A `name` is empty in a history without a market column. */
  markets: { name: string; market: Market; forecast: MarketForecast; notices: string[] }[];
  skipped: Skipped[];
  /** Whether the answer is a list of markets. */
  many: boolean;
  report?: string;
}

/** The files that `include` asks for. */
export interface ForecastFiles {
  /** A row for each departure. */
  csv?: string;
  /** A page with the booking curves. */
  report?: string;
}

export interface ManyForecasts extends ForecastFiles {
  markets: (MarketForecast & { market: string })[];
  skipped: Skipped[];
}

const band = z.object({ low: z.number(), median: z.number(), high: z.number() });

const marketForecast = z.object({
  asOf: z.string(),
  departures: z.array(
    z.object({
      departure: z.string(),
      daysLeft: z.int(),
      onHand: z.number(),
      final: z
        .object({ mean: z.number(), low: z.number(), high: z.number() })
        .describe('The bookings that turn up, with a 95% interval.'),
      bidPrice: z.number(),
      lowestOpenClass: z.string().nullable(),
      attention: z.number().describe('From 1 up the departure needs a look.'),
      reason: z.string().nullable(),
      curve: z
        .array(z.object({ daysBefore: z.int(), onHand: z.number().nullable(), usual: band.nullable() }))
        .optional(),
    }),
  ),
  jumps: jumpsSchema,
});

export const forecastAnswerSchema = z.object({
  ...marketForecast.partial().shape,
  markets: z
    .array(marketForecast.extend({ market: z.string() }))
    .optional()
    .describe('In place of the fields above, for a history of many markets.'),
  skipped: skippedSchema,
  csv: z.string().optional(),
  report: z.string().optional(),
});

const COLUMNS =
  'market,as_of,departure,days_left,on_hand,final,low,high,bid_price,lowest_open_class,attention,reason';

/** A piece for each market. */
export function* forecastCsv({ markets }: ForecastResult): Generator<string> {
  yield `${COLUMNS}\n`;
  for (const { name, market, forecast } of markets) {
    yield toCsv(
      forecast.departures.map(
        ({ departure, daysLeft, onHand, final, bidPrice, lowestOpenClass, attention, reason }) => [
          name || market.name,
          forecast.asOf,
          departure,
          daysLeft,
          onHand,
          final.mean,
          final.low,
          final.high,
          bidPrice,
          lowestOpenClass,
          attention,
          reason,
        ],
      ),
    );
  }
}

export function forecastAnswerOf(
  result: ForecastResult,
  { include }: { include: readonly (typeof FORECAST_EXTRAS)[number][] },
): (MarketForecast & ForecastFiles) | ManyForecasts {
  const { markets, skipped, many, report } = result;
  return {
    ...(many
      ? { markets: markets.map(({ name, forecast }) => ({ market: name, ...forecast })), skipped }
      : markets[0].forecast),
    ...(include.includes('csv') && { csv: [...forecastCsv(result)].join('') }),
    ...(include.includes('report') && { report }),
  };
}
