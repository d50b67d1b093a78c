import { z } from 'zod';
import { LIMITS } from '../engine/support/limits.js';
import { rowSchema } from '../experiments/row.js';
import { studyFields } from '../experiments/study-fields.js';

/* What a server and the machines that `fareloop attach` lends it tell each other. */

/** How long a machine may be silent before its claims lapse. */
export const LEASE_SECONDS = { least: 2, usual: 30, most: 3600 };
/** Each row takes three of the 1000 queries that D1 allows a request. */
export const ROWS_PER_REQUEST = 50;

export const backendsSchema = z
  .array(z.object({ name: z.string().max(LIMITS.nameLength), device: z.string().max(1000) }))
  .max(20);

export type Backends = z.infer<typeof backendsSchema>;

const offerSchema = z.object({
  name: z.string().min(1).max(LIMITS.nameLength),
  backends: backendsSchema,
  threads: z
    .int()
    .min(0)
    .describe('How many simulations it computes at once. 0 while its Redis has no worker.'),
  simulationBytes: z.number().min(0).describe('The most memory that it gives one simulation.'),
});

/** What a machine can compute. */
export type Offer = z.infer<typeof offerSchema>;

export const machineSchema = offerSchema.extend({
  state: z.enum(['idle', 'computing', 'away']).describe('One that has left or fallen silent is away.'),
  seenAt: z.string(),
});

/** A machine as the API shows it. */
export type Machine = z.infer<typeof machineSchema>;

export const versionSchema = z.object({
  version: z
    .string()
    .max(LIMITS.nameLength)
    .describe("Of the machine's fareloop, which must be the server's."),
});

const shareSchema = z.number().min(0).describe("Of the run's planned time.");

export const reportSchema = offerSchema.extend({
  ...versionSchema.shape,
  leaseSeconds: z
    .number()
    .min(LEASE_SECONDS.least)
    .max(LEASE_SECONDS.most)
    .describe('Its claims lapse when it has not reported for so long.'),
  underway: z
    .array(z.object({ run: z.string(), index: z.int().min(0), share: shareSchema }))
    .describe('What its unfinished simulations have done.'),
});

export type Report = z.infer<typeof reportSchema>;

export const claimsSchema = z.object({
  runs: z.array(z.string()).describe('The ids of all runs that the machine holds, oldest first.'),
});

export type Claims = z.infer<typeof claimsSchema>;

export const claimSchema = z.object({
  study: studyFields,
  missing: z.array(z.int()).describe('The places in its plan of the simulations that the run lacks.'),
});

export type Claim = z.infer<typeof claimSchema>;

export const finishedRowsSchema = versionSchema.extend({
  rows: z.array(rowSchema).min(1).max(ROWS_PER_REQUEST),
  share: shareSchema.optional(),
});

export const failureSchema = versionSchema.extend({
  indices: z.array(z.int().min(0)).min(1).max(LIMITS.simulations),
  reason: z.string(),
});
