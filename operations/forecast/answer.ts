import { z } from 'zod';
import type { DepartureForecast, LegControl, MarketForecast } from '../../engine/analysis/forecast/answer.js';
import { type CsvCell, toCsv } from '../../engine/files/csv.js';
import type { Market } from '../../engine/model/market-fields.js';
import type { EstimatorChoice } from '../../engine/parts/choice.js';
import { describeOverride } from '../../experiments/report/departure-notes.js';
import { jumpsSchema } from '../estimate/answer.js';
import { type Skipped, skippedSchema } from '../estimate/described.js';

export const FORECAST_EXTRAS = ['curves', 'csv', 'controls', 'report'] as const;

export interface ForecastResult {
  choice: EstimatorChoice;
  /** A `name` is empty in a history without a market column. */
  markets: { name: string; market: Market; forecast: MarketForecast; notices: string[] }[];
  skipped: Skipped[];
  /** Whether the answer is a list of markets. */
  many: boolean;
  network?: { legs: LegControl[] };
  report?: string;
}

/** The files that `include` asks for. */
export interface ForecastFiles {
  /** A row for each departure. */
  csv?: string;
  /** A row for each booking limit. */
  controlsCsv?: string;
  /** A page with the booking curves. */
  report?: string;
}

export interface ManyForecasts extends ForecastFiles {
  markets: (MarketForecast & { market: string })[];
  skipped: Skipped[];
  /** With a network: each leg on each date. */
  network?: { legs: LegControl[] };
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
      capacity: z.int(),
      bidPrice: z.number(),
      lowestOpenClass: z.string().nullable(),
      caveat: z
        .string()
        .nullable()
        .describe('Why a cheaper class stays closed, where the history lacks evidence.'),
      limits: z
        .array(z.object({ date: z.string(), classes: z.record(z.string(), z.int()) }))
        .describe('A sale in a class is allowed if all bookings on hand, with it, do not exceed its number.'),
      bidPrices: z.array(z.number()).optional().describe('By bookings on hand, from 0.'),
      overridden: z
        .object({ demandFactor: z.number(), capacity: z.int(), lowestClass: z.string() })
        .partial()
        .optional(),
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
  network: z
    .object({
      legs: z.array(
        z.object({
          leg: z.string(),
          date: z.string(),
          capacity: z.int(),
          onHand: z.number(),
          bidPrice: z.number().nullable().describe('Null where the leg takes no more bookings.'),
        }),
      ),
    })
    .optional(),
  csv: z.string().optional(),
  controlsCsv: z.string().optional(),
  report: z.string().optional(),
});

const rounded = (value: number, places: number): number => Number(value.toFixed(places));

const COLUMNS: Record<string, (departure: DepartureForecast) => CsvCell> = {
  departure: ({ departure }) => departure,
  days_left: ({ daysLeft }) => daysLeft,
  on_hand: ({ onHand }) => onHand,
  final: ({ final }) => rounded(final.mean, 1),
  low: ({ final }) => final.low,
  high: ({ final }) => final.high,
  bid_price: ({ bidPrice }) => rounded(bidPrice, 2),
  lowest_open_class: ({ lowestOpenClass }) => lowestOpenClass,
  // Down, so that 1 is reached only by a departure that needs a look.
  attention: ({ attention }) => Math.floor(100 * attention) / 100,
  reason: ({ reason }) => reason,
  capacity: ({ capacity }) => capacity,
  caveat: ({ caveat }) => caveat,
  overridden: describeOverride,
};

/** A row for each departure, in a piece for each market. */
export function* forecastCsv({ markets }: ForecastResult): Generator<string> {
  yield toCsv([['market', 'as_of', ...Object.keys(COLUMNS)]]);
  for (const { name, market, forecast } of markets) {
    yield toCsv(
      forecast.departures.map((departure) => [
        name || market.name,
        forecast.asOf,
        ...Object.values(COLUMNS).map((cellOf) => cellOf(departure)),
      ]),
    );
  }
}

/** A row for each departure, day of sale and class, in a piece for each departure. */
export function* controlsCsv({ markets }: ForecastResult): Generator<string> {
  yield 'market,departure,date,class,limit\n';
  for (const { name, market, forecast } of markets) {
    for (const { departure, limits } of forecast.departures) {
      yield toCsv(
        limits.flatMap(({ date, classes }) =>
          market.classes.map((each) => [name || market.name, departure, date, each.name, classes[each.name]]),
        ),
      );
    }
  }
}

export function forecastAnswerOf(
  result: ForecastResult,
  { include }: { include: readonly (typeof FORECAST_EXTRAS)[number][] },
): (MarketForecast & ForecastFiles) | ManyForecasts {
  const { markets, skipped, many, network, report } = result;
  return {
    ...(many
      ? { markets: markets.map(({ name, forecast }) => ({ market: name, ...forecast })), skipped }
      : markets[0].forecast),
    ...(network && { network }),
    ...(include.includes('controls') && { controlsCsv: [...controlsCsv(result)].join('') }),
    ...(include.includes('csv') && { csv: [...forecastCsv(result)].join('') }),
    ...(include.includes('report') && { report }),
  };
}
