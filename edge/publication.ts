import { z } from 'zod';
import { nameSchema } from '../engine/support/parse.js';
import { rowSchema } from '../experiments/row.js';
import { studyFields } from '../experiments/study-fields.js';

/** A run computed elsewhere. It holds figures only: the server draws every file again. */
export const publicationSchema = z.object({
  formatVersion: z.int().min(1),
  study: studyFields,
  provenance: z.object({ version: nameSchema, seconds: z.number().min(0) }),
  rows: z.array(rowSchema).describe('The lines of simulations.jsonl.'),
});
