import { z } from 'zod';
import { studyFields } from '../experiments/study-fields.js';
import { problemSchema } from './problem.js';
import { publicationSchema } from './publication.js';
import { runPageSchema, runSchema } from './run.js';

const fields = z.record(z.string(), z.unknown());

const catalogSchema = z.object({
  studies: z.array(fields).describe('The built-in studies, each a body for POST /v1/runs.'),
  defaults: fields.describe('What a study has in the fields that it leaves out.'),
  markets: z.array(z.string()),
  estimators: z.record(z.string(), fields).describe('Each with the JSON Schemas of its options.'),
  commonOptions: z.array(z.string()).describe('The options that every estimator has.'),
  worldSettings: z.array(z.string()).describe('What a sweep can vary beside options.'),
  availability: z.array(z.string()),
  limits: z.record(z.string(), z.number()),
});

export type Catalog = z.infer<typeof catalogSchema>;

const cost = { seconds: z.number().describe('Planned time on one core.'), bytes: z.number() };

/** The bodies of requests and answers, by their names in the OpenAPI description. */
export const COMPONENTS = {
  Study: studyFields,
  Run: runSchema,
  RunPage: runPageSchema,
  Size: z.object({
    simulations: z.int(),
    seconds: cost.seconds,
    largest: z.object(cost).describe('The most that any one simulation needs.'),
  }),
  Catalog: catalogSchema,
  Publication: publicationSchema,
  Problem: problemSchema,
};
