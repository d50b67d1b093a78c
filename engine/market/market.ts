import { z } from 'zod';
import { LIMITS } from '../limits.js';
import { nameSchema, parseWith } from '../parse.js';
import { scaleBlock } from './block.js';
import { marketFaults } from './faults.js';

const amount = z.number().min(0).max(1e6);
const share = z.number().min(0).max(1).optional();
const factor = z.number().min(0.001).max(100);
const weekly = <Day extends z.ZodType>(day: Day) =>
  z.array(day).length(7, 'must hold 7 entries, Monday first');
const fare = z.number().positive().max(1e12);

export const blockSchema = z.strictObject({
  independent: z.array(z.array(amount).max(LIMITS.classes)).max(LIMITS.slices),
  volume: z.array(amount).max(LIMITS.slices),
  elasticity: z.array(amount).length(3, 'must hold 3 numbers: at 360, 60 and 0 days'),
});

const fields = z.strictObject({
  name: nameSchema,
  capacity: z.int().min(1).max(LIMITS.seats),
  classes: z
    .array(z.strictObject({ name: nameSchema, fare }))
    .min(1)
    .max(LIMITS.classes),
  sliceEdges: z
    .array(z.int().min(0).max(LIMITS.days))
    .min(2)
    .max(LIMITS.slices + 1),
  referenceFare: fare,
  demand: blockSchema,
  driftSd: blockSchema,
  priorSd: blockSchema.optional(),
  /** `driftSd` holds at `demand`, and follows the level plus `offset`, which lets demand come back from nothing. */
  proportionalDrift: z.strictObject({ offset: amount }).optional(),
  /** The shares of each step's variance that all demand, a class and a slice have in common. */
  driftCorrelation: z.strictObject({ all: share, class: share, slice: share }).optional(),
  /** The variance of a count over its mean. */
  dispersion: z.number().min(1).max(1000).optional(),
  /** Adds (kFactor · mean)² to that variance. */
  kFactor: z.number().min(0).max(10).optional(),
  weekdayFactors: weekly(factor).optional(),
  /** [weekday][slice][class]: further factors on independent demand, where cells have weeks of their own. */
  weekdayShape: weekly(z.array(z.array(factor).max(LIMITS.classes)).max(LIMITS.slices)).optional(),
  /** Under bid prices, the seats that one booking takes from the classes that close within its slice. The simulator does not read it. */
  closureFeedback: z.number().min(0).max(1000).optional(),
  /** The error that more departures do not remove. It widens an answer's `sd`, and no estimator reads it. */
  systematicSd: blockSchema.optional(),
});

/** One flight with its fares and its demand. */
export type Market = z.infer<typeof fields>;

export const marketSchema = fields.check(({ value, issues }) => {
  if (issues.length > 0) return;
  for (const fault of marketFaults(value)) issues.push({ code: 'custom', input: value, ...fault });
});

/** Validates a market. `source` names its file in the message of an InputError. */
export const parseMarket = (input: unknown, source?: string): Market =>
  parseWith(marketSchema, input, source);

/** The market with `volume` times its customers, drifting `drift` times as fast. */
export function scaleMarket(market: Market, volume: number, drift = 1): Market {
  return {
    ...market,
    demand: scaleBlock(market.demand, volume),
    driftSd: scaleBlock(market.driftSd, volume * drift, drift),
    ...(market.priorSd && { priorSd: scaleBlock(market.priorSd, volume) }),
    ...(market.systematicSd && { systematicSd: scaleBlock(market.systematicSd, volume) }),
    ...(market.proportionalDrift && {
      proportionalDrift: { offset: market.proportionalDrift.offset * volume },
    }),
  };
}

/** A market as JSON, with each row of numbers on one line. */
export const formatMarket = (market: Market): string =>
  `${JSON.stringify(market, null, 2).replaceAll(/\[\n[\d\s.,e+-]+\]/g, (row) => row.replaceAll(/\s+/g, '').replaceAll(',', ', '))}\n`;
