import { z } from 'zod';
import { answerOf, type EstimateAnswer, type Posterior } from '../../engine/analysis/estimate/estimate.js';
import { estimateRows, ESTIMATE_COLUMNS } from '../../engine/analysis/estimate/estimate-rows.js';
import { updatedMarket } from '../../engine/analysis/estimate/learnt-market.js';
import { toCsv } from '../../engine/files/csv.js';
import { writeState } from '../../engine/files/state.js';
import { blockSchema, type Market } from '../../engine/model/market-fields.js';
import type { EstimatorChoice } from '../../engine/parts/choice.js';
import type { NetworkFile } from '../../experiments/networks.js';
import { withMarkets } from '../network/estimate.js';
import { type Skipped, skippedSchema } from './described.js';

export const EXTRAS = ['updatedMarket', 'state', 'csv', 'report'] as const;

export interface Estimated {
  /** Empty for a history without a market column. */
  name: string;
  market: Market;
  posterior: Posterior;
}

export interface EstimateResult {
  choice: EstimatorChoice;
  markets: Estimated[];
  skipped: Skipped[];
  /** Whether the answer is a list of markets. */
  many: boolean;
  report?: string;
  /** Where the markets came as a network. */
  network?: NetworkFile;
}

/** The files that `include` asks for. */
export interface EstimateFiles {
  /** A saved state, for `resume`. */
  state?: string;
  /** The estimates with a row for each parameter. */
  csv?: string;
  /** A page with plots. */
  report?: string;
}

export interface MarketEstimate extends EstimateAnswer {
  /** The market with the estimate as its demand, for `optimize`. */
  updatedMarket?: Market;
  input?: { market: string; classes: string[]; sliceEdges: number[]; departures: number };
}

export interface ManyEstimates extends EstimateFiles {
  markets: (MarketEstimate & { market: string })[];
  /** Those that were too thin to be fitted, and so had no description. */
  skipped?: Skipped[];
  /** With `updatedMarket`, where the markets came as a network: that network with the estimates, for `optimize`. */
  updatedNetwork?: NetworkFile;
}

export const jumpsSchema = z
  .array(
    z.object({
      departure: z.string(),
      factor: z.number(),
      low: z.number(),
      high: z.number(),
      fromDays: z.int(),
      toDays: z.int(),
    }),
  )
  .optional()
  .describe('Where the estimator looks for jumps in demand.');

const marketEstimate = z.object({
  estimate: blockSchema,
  sd: blockSchema.nullable(),
  logLikelihood: z
    .number()
    .nullable()
    .describe("Of the history's bookings; null for an estimator without one."),
  path: z
    .array(z.object({ departure: z.string(), estimate: blockSchema, sd: blockSchema }))
    .optional()
    .describe('With smooth: the demand at each departure, given the whole history.'),
  cancellation: z.object({ rate: z.array(z.array(z.number())), noShow: z.array(z.number()) }).optional(),
  jumps: jumpsSchema,
  updatedMarket: z.looseObject({}).optional(),
  input: z
    .object({
      market: z.string(),
      classes: z.array(z.string()),
      sliceEdges: z.array(z.int()),
      departures: z.int(),
    })
    .optional(),
});

export const estimateAnswerSchema = z.object({
  ...marketEstimate.partial().shape,
  markets: z
    .array(marketEstimate.extend({ market: z.string() }))
    .optional()
    .describe('In place of the fields above, for a history of many markets.'),
  skipped: skippedSchema,
  updatedNetwork: z.looseObject({}).optional().describe('With updatedMarket, for a network.'),
  state: z.string().optional(),
  csv: z.string().optional(),
  report: z.string().optional(),
});

export const updatedMarketOf = ({ name, market, posterior }: Estimated, many: boolean): Market =>
  updatedMarket(many ? { ...market, name } : market, posterior);

export const updatedNetworkOf = (network: NetworkFile, markets: readonly Estimated[]): NetworkFile =>
  withMarkets(
    network,
    markets.map((estimated) => updatedMarketOf(estimated, false)),
  );

/** Piece by piece, as are the other files, because a network's can be longer than a string may be. */
export const stateOf = ({ choice, markets }: EstimateResult): Iterable<string> =>
  writeState({
    estimator: choice,
    lines: new Map(markets.map(({ name, posterior }) => [name, posterior.line!])),
  });

export function* csvOf({ markets }: EstimateResult): Generator<string> {
  yield toCsv([ESTIMATE_COLUMNS]);
  for (const { name, market, posterior } of markets)
    yield toCsv(estimateRows(name || market.name, answerOf(posterior, market), market));
}

export function estimateAnswerOf(
  result: EstimateResult,
  { include, describe }: { include: readonly (typeof EXTRAS)[number][]; describe: boolean },
): (MarketEstimate & EstimateFiles) | ManyEstimates {
  function ofMarket(estimated: Estimated): MarketEstimate {
    const { market, posterior } = estimated;
    const classes = market.classes.map(({ name }) => name);
    const { departures } = posterior;
    return {
      ...answerOf(posterior, market),
      ...(include.includes('updatedMarket') && { updatedMarket: updatedMarketOf(estimated, result.many) }),
      ...(describe && { input: { market: market.name, classes, sliceEdges: market.sliceEdges, departures } }),
    };
  }
  return {
    ...(result.many
      ? { markets: result.markets.map((each) => ({ market: each.name, ...ofMarket(each) })) }
      : ofMarket(result.markets[0])),
    ...(result.skipped.length > 0 && { skipped: result.skipped }),
    ...(result.network &&
      include.includes('updatedMarket') && {
        updatedNetwork: updatedNetworkOf(result.network, result.markets),
      }),
    ...(include.includes('state') && { state: [...stateOf(result)].join('') }),
    ...(include.includes('csv') && { csv: [...csvOf(result)].join('') }),
    ...(include.includes('report') && { report: result.report }),
  };
}
