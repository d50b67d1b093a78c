import { z } from 'zod';
import { machineSchema } from './machine.js';

const causeSchema = z.object({
  part: z.enum(['database', 'storage', 'redis', 'workers', 'queue', 'machines']),
  message: z.string(),
});

export const PARTS = causeSchema.shape.part.options;

export const readinessSchema = z.object({
  ready: z.boolean().describe('Whether a run that is started now would be computed and stored.'),
  causes: z.array(causeSchema).describe('Why not.'),
  queue: z
    .object({
      runs: z.int().describe('Queued or running.'),
      simulations: z.int().describe('That those runs still lack.'),
      seconds: z.number().describe('Their planned time on one core.'),
    })
    .nullable()
    .describe('Null while the database does not answer.'),
  workers: z
    .object({ count: z.int(), threads: z.int().describe('How many simulations they compute at once.') })
    .nullable()
    .describe('Null on Cloudflare, which starts them as needed, and while Redis does not answer.'),
  machines: z
    .array(machineSchema.omit({ name: true }))
    .nullable()
    .describe(
      'Attached within the last hour. The catalog names them. Null while the database does not answer.',
    ),
});

export type Readiness = z.infer<typeof readinessSchema>;
export type Cause = z.infer<typeof causeSchema>;

/** What a host knows of the parts that are its own. */
export type Inspection = Pick<Readiness, 'causes' | 'workers'>;
