import { z } from 'zod';
import { LIMITS } from '../../support/limits.js';

const perLeg = z.array(z.number()).max(LIMITS.legs);
const perMarket = z.array(z.number()).max(LIMITS.networkMarkets);

/** What a simulation of a network adds to its outcome: lists in the order of its legs and markets, of means per departure. */
export const networkOutcomeSchema = z.object({
  legs: z.object({
    loadFactor: perLeg,
    /** On the first day of sales, with every seat free. */
    bidPrice: perLeg,
  }),
  markets: z.object({
    /** The passengers and the expected revenue under the true demand's plan. */
    passengers: perMarket,
    perfectRevenue: perMarket,
    /** What the market's offers earned less than the best ones, net of the true demand's bid prices. */
    lostRevenue: perMarket,
    /** Empty without an efficiency, and the last also without variances. */
    bound: perMarket,
    squaredError: perMarket,
    coverage: perMarket,
    /** With `cluster`: the place of the largest market of its cluster, at the last departure. */
    cluster: perMarket.optional(),
  }),
});

export type NetworkOutcome = z.infer<typeof networkOutcomeSchema>;
