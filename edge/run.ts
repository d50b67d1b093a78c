import { z } from 'zod';

const artifactSchema = z.object({
  name: z.string(),
  contentType: z.string(),
  bytes: z.int(),
  sha256: z.string(),
});

export type StoredArtifact = z.infer<typeof artifactSchema>;

export const runSchema = z.object({
  id: z.string(),
  name: z.string().describe("The study's name."),
  status: z.enum(['queued', 'running', 'done', 'failed', 'cancelled']),
  progress: z.object({ done: z.int(), total: z.int() }).describe('In simulations.'),
  shareDone: z
    .number()
    .optional()
    .describe('While queued or running: how much of the planned time is done, from 0 to 1.'),
  secondsLeft: z
    .int()
    .optional()
    .describe('While queued or running: how long it should still take, counted from updatedAt.'),
  secondsSpent: z
    .number()
    .describe('Wall time up to updatedAt, with that before it was resumed or grown, and without pauses.'),
  needsMachine: z.literal(true).optional().describe('It is computed by an attached machine.'),
  machine: z.string().optional().describe('While a machine holds it: the name of that machine.'),
  grownFrom: z.string().optional().describe('The id of the run whose simulations it started with.'),
  error: z.string().optional().describe('Why the run failed.'),
  published: z.boolean().describe('Whether it was computed elsewhere.'),
  artifacts: z.array(artifactSchema).describe('Empty until the run is done.'),
  createdAt: z.string(),
  startedAt: z.string().optional(),
  updatedAt: z.string().describe('When its status or its progress last changed.'),
});

/** A run as the API shows it. */
export type Run = z.infer<typeof runSchema>;

export const runPageSchema = z.object({
  runs: z.array(runSchema).describe('Newest first.'),
  next: z.string().nullable().describe('The cursor of the next page.'),
});

export type RunPage = z.infer<typeof runPageSchema>;
