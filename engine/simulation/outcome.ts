import { z } from 'zod';
import { airlinesOutcomeSchema } from './competition/outcome.js';
import { LIMITS } from '../support/limits.js';
import { networkOutcomeSchema } from './network/outcome.js';

const numbers = z.array(z.number()).max(1000);
const accuracy = z.object({ bound: z.number(), squaredError: z.number() });

/** What one simulation returns. Every mean is per departure, after the burn-in. */
export const outcomeSchema = z.object({
  /** The trace of the bound and the squared error; null for an estimator without an efficiency. */
  bound: z.number().nullable(),
  squaredError: z.number().nullable(),
  revenue: z.number(),
  perfectRevenue: z.number(),
  /** The same two without sales noise: what the plans earn in expectation under the true demand. */
  expectedRevenue: z.number(),
  perfectExpectedRevenue: z.number(),
  /** The share of the seats that are taken at departure. */
  loadFactor: z.number(),
  /** In a market with cancellations: passengers beyond the seats, and seats that fly empty. */
  deniedBoardings: z.number().optional(),
  emptySeats: z.number().optional(),
  /** Bound and error by parameter group; empty without an efficiency. */
  groups: z.record(z.string(), accuracy),
  /** The share of uncertain parameters whose 95% interval held the truth; null without variances. */
  coverage: z.number().nullable(),
  /** Null except for particle filters. Resamplings count over all departures. */
  effectiveSampleSize: z.number().nullable(),
  resamplings: z.number().nullable(),
  /** The estimator's predictive log-likelihood of its bookings, if it has one, minus that of the true demand. */
  logLikelihood: z.number().optional(),
  /** The measures that a user's own estimator reports. */
  own: z.record(z.string().max(LIMITS.nameLength), z.number()).optional(),
  /** Present when a particle filter ends on too few distinct particles for its intervals to mean anything. */
  collapsed: z.literal(true).optional(),
  /** Time spent in the estimator over all departures. The only figure that depends on the host. */
  estimatorSeconds: z.number(),
  /** Means over runs of `every` departures, from the first. Bound and error are empty without an efficiency. */
  curves: z.object({
    every: z.int().min(1),
    bound: numbers,
    squaredError: numbers,
    revenue: numbers,
    perfectRevenue: numbers,
    seatsSold: numbers,
  }),
  /** The last departure, where it was asked for: per slice, the seats sold in it, less cancellations, and its opening bid price. */
  flight: z.object({ seatsSold: numbers, bidPrices: numbers, open: z.array(numbers).max(1000) }).optional(),
  /** Of a network: its legs and its markets, one by one. */
  network: networkOutcomeSchema.optional(),
  /** Of a competition. The figures above are then the first airline's, and those of a perfect forecast are 0. */
  airlines: airlinesOutcomeSchema.optional(),
});

export type Outcome = z.infer<typeof outcomeSchema>;
