import { z } from 'zod';
import { studyFields } from '../experiments/study-fields.js';
import { sizeOperation } from '../operations/size.js';
import {
  claimSchema,
  claimsSchema,
  failureSchema,
  finishedRowsSchema,
  machineSchema,
  reportSchema,
} from './machine.js';
import { problemSchema } from './problem.js';
import { publicationSchema } from './publication.js';
import { readinessSchema } from './readiness.js';
import { runPageSchema, runSchema } from './run.js';

const fields = z.record(z.string(), z.unknown());

const catalogSchema = z.object({
  studies: z.array(fields).describe('The built-in studies, each a body for POST /v1/runs.'),
  defaults: fields.describe('What a study has in the fields that it leaves out.'),
  markets: z.array(z.string()),
  networks: z.array(z.string()),
  competitions: z.array(z.string()),
  referenceSystems: z.array(z.string()).describe('What a competition takes in place of an estimator.'),
  systems: z.record(z.string(), fields).describe('Each of those with the JSON Schemas of its options.'),
  estimators: z.record(z.string(), fields).describe('Each with the JSON Schemas of its options.'),
  descriptions: z
    .object({
      estimators: z.record(z.string(), z.object({ title: z.string(), summary: z.string() })),
      studies: z.record(z.string(), z.string()),
    })
    .describe('By name: what each estimator is, and what each study asks.'),
  commonOptions: z.array(z.string()).describe('The options that every estimator has.'),
  worldSettings: z.array(z.string()).describe('What a sweep can vary beside options.'),
  availability: z.array(z.string()),
  covariance: z.array(z.string()),
  limits: z.record(z.string(), z.number()),
  machines: z.array(machineSchema).describe('Those that were attached within the last hour.'),
});

export type Catalog = z.infer<typeof catalogSchema>;

/** The bodies of requests and answers, by their names in the OpenAPI description. */
export const COMPONENTS = {
  Study: studyFields,
  Growth: fields.describe("Fields of a study, which take the place of the run's own."),
  Run: runSchema,
  RunPage: runPageSchema,
  Size: sizeOperation.answerSchema.extend({ needsMachine: runSchema.shape.needsMachine }),
  Results: z.looseObject({
    partial: z.boolean().describe('Whether the run still lacks simulations, or its files.'),
    formatVersion: z.int(),
    study: studyFields,
    provenance: z.looseObject({
      version: z.string(),
      backend: z.string(),
      device: z.string(),
      seconds: z.number(),
      simulations: z.int().describe('How many these results rest on.'),
    }),
    results: z.array(fields),
    differences: z.array(fields),
    sizes: z.array(fields).optional().describe('In a study of networks, once it is done.'),
  }),
  Health: z.object({ status: z.literal('ok'), version: z.string() }),
  Readiness: readinessSchema,
  Catalog: catalogSchema,
  Publication: publicationSchema,
  MachineReport: reportSchema,
  Claims: claimsSchema,
  Claim: claimSchema,
  FinishedRows: finishedRowsSchema,
  Failure: failureSchema,
  Problem: problemSchema,
};
