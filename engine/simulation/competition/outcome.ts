import { z } from 'zod';
import { LIMITS } from '../../support/limits.js';

const curve = z.array(z.number()).max(1000);

const airlineSchema = z.object({
  revenue: z.number(),
  loadFactor: z.number(),
  /** Passengers times the distance that they flew. */
  traffic: z.number(),
  /** [class]: passengers, each counted once however many legs they took. */
  sold: z.array(z.number()).max(LIMITS.classes),
  /** Those whose first choice was this airline, by the airline that they flew with; the last did not fly. */
  flownWith: z.array(z.number()).max(LIMITS.airlines + 1),
  /** The `closingElasticity` that its estimators believe in; null for a reference system. */
  elasticity: z.number().nullable(),
  /** Over runs of as many departures as the outcome's own curves. `elasticity` may be empty. */
  curves: z.object({
    revenue: curve,
    loadFactor: curve,
    traffic: curve,
    sold: z.array(curve).max(LIMITS.classes),
    elasticity: curve,
  }),
});

/** What a simulation of a competition adds to its outcome: means per departure for each airline, in their order. */
export const airlinesOutcomeSchema = z.array(airlineSchema).min(1).max(LIMITS.airlines);

export type AirlineOutcome = z.infer<typeof airlineSchema>;
