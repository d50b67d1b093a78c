import { z } from 'zod';
import { LIMITS } from '../../support/limits.js';
import { nameSchema } from '../../support/parse.js';

/** In YAML a flight number is a number. */
const label = z.union([z.int().transform(String), nameSchema]);
const fare = z.number().positive().max(1e12);
const spread = z.number().min(0).max(1);
const listOf = <Entry extends z.ZodType>(entry: Entry, most: number) => z.array(entry).min(1).max(most);

const segmentSchema = z.strictObject({
  name: label,
  /** [slice]: the share of its passengers who have come by the end of the slice. */
  curve: listOf(z.number().min(0).max(1), LIMITS.slices),
  /** Half of its passengers would pay this many times their reference fare. */
  emult: z.number().min(1).max(100).default(1.6),
  /** What each restriction costs a passenger on average, as a share of their reference fare. */
  restrictions: z.record(nameSchema, z.number().min(0).max(100)).default({}),
});

const marketSchema = z.strictObject({
  name: label,
  demand: listOf(
    z.strictObject({
      segment: label,
      /** The mean of a departure, over all airlines. */
      passengers: z.number().min(0).max(LIMITS.customers),
      referenceFare: fare,
    }),
    LIMITS.segments,
  ),
});

const fareSchema = z.strictObject({
  class: label,
  fare,
  /** It is on sale in the slices that open more than this many days before departure. */
  advancePurchase: z.int().min(0).max(LIMITS.days).default(0),
  restrictions: z.array(label).max(LIMITS.restrictions).default([]),
});

const airlineSchema = z.strictObject({
  name: label,
  legs: listOf(
    z.strictObject({
      name: label,
      capacity: z.int().min(1).max(LIMITS.seats),
      /** Splits a connection's fare between its legs, and is the unit of yield. */
      distance: z.number().positive().max(1e9).optional(),
    }),
    LIMITS.legs,
  ),
  markets: listOf(
    z.strictObject({
      market: label,
      /** Each is a list of legs. */
      paths: listOf(listOf(label, LIMITS.legsOfTrip), LIMITS.pathsOfMarket),
      fares: listOf(fareSchema, LIMITS.classes),
    }),
    LIMITS.networkMarkets,
  ),
});

/** Each field of a competition on its own. `competitionIssues` has the checks between them. */
export const competitionFields = z.strictObject({
  name: nameSchema.default('competition'),
  /** The dearest first. */
  classes: listOf(label, LIMITS.classes),
  sliceEdges: z
    .array(z.int().min(0).max(LIMITS.days))
    .min(2)
    .max(LIMITS.slices + 1),
  /** The defaults are those of the published three markets. */
  variation: z
    .strictObject({
      /** Standard deviations of a departure's demand as a share of its mean: in all markets, in one, and in one segment there. */
      all: spread.default(0.1),
      market: spread.default(0.15),
      segment: spread.default(0.2),
      /** The variance of the number of passengers over that demand. */
      dispersion: z.number().min(0).max(100).default(2),
      /** The standard deviation of what a restriction costs a passenger, as a share of its mean. */
      restriction: spread.default(0.3),
    })
    .prefault({}),
  segments: listOf(segmentSchema, LIMITS.segments),
  markets: listOf(marketSchema, LIMITS.networkMarkets),
  airlines: listOf(airlineSchema, LIMITS.airlines),
});

/** A competition as its file has it, with the defaults filled in. */
export type CompetitionFile = z.output<typeof competitionFields>;

/**
 * Airlines with their legs, paths and fares, and the passengers who choose among them.
 *
 * @example
 * const competition: CompetitionInput = JSON.parse(await readFile('duopoly.json', 'utf8'));
 * await runStudy({ competitions: [competition], estimators: ['leg-emsr-em', 'ukf'] });
 */
export type CompetitionInput = z.input<typeof competitionFields>;
