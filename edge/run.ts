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
  error: z.string().optional().describe('Why the run failed.'),
  published: z.boolean().describe('Whether it was computed elsewhere.'),
  artifacts: z.array(artifactSchema).describe('Empty until the run is done.'),
  createdAt: z.string(),
  startedAt: z.string().optional(),
  updatedAt: z.string().describe('When its status or its progress last changed.'),
});

/** A run as the API shows it. */
export type Run = z.infer<typeof runSchema>;

/** Wall time since it was started or resumed, up to its last change. */
export const secondsSpent = ({ createdAt, startedAt, updatedAt }: Run): number =>
  (Date.parse(updatedAt) - Date.parse(startedAt ?? createdAt)) / 1000;

export const runPageSchema = z.object({
  runs: z.array(runSchema).describe('Newest first.'),
  next: z.string().nullable().describe('The cursor of the next page.'),
});

export type RunPage = z.infer<typeof runPageSchema>;
