import { z } from 'zod';
import { InputError } from '../engine/support/input-error.js';
import { compareRuns, type FinishedRun } from '../experiments/comparison.js';
import { countSimulations } from '../experiments/plan.js';
import { readJournal, readManifest } from '../experiments/run-files.js';
import { sweepValueSchema } from '../experiments/sweep-settings.js';
import type { Context } from './support/context.js';
import { checkCost } from './support/cost.js';
import type { GivenFile } from './support/inputs.js';
import { defineOperation } from './support/operation.js';

/** Reading a stored simulation and its part in the statistics, and the plan that it is held against. */
const PER_SIMULATION = { seconds: 4e-4, bytes: 8000 };

async function readRun(manifest: GivenFile, journal: GivenFile, { budget }: Context): Promise<FinishedRun> {
  const { study } = await readManifest(manifest.bytes, manifest.source);
  const total = countSimulations(study);
  // Each of the two runs may take half.
  checkCost(
    { seconds: 2 * total * PER_SIMULATION.seconds, bytes: 2 * total * PER_SIMULATION.bytes },
    budget,
    'compare',
    journal.source ?? '',
  );
  const { rows } = await readJournal(journal.bytes, study, journal.source);
  if (rows.length < total)
    throw new InputError(
      `holds only ${rows.length} of its study's ${total} simulations; run the study again to finish it`,
      journal.source,
    );
  return { study, rows };
}

const bound = z.number().nullable();
const interval = z.object({ mean: z.number(), low: bound, high: bound });
const swept = z.record(z.string(), sweepValueSchema.nullable()).optional();

export const compareOperation = defineOperation({
  summary: 'Compare two runs: the second minus the first',
  inputs: {
    first: { kind: 'file', description: "The first run's run.json or summary.json." },
    firstSimulations: { kind: 'file', description: 'Its simulations.jsonl.' },
    second: { kind: 'file', description: "The second run's run.json or summary.json." },
    secondSimulations: { kind: 'file', description: 'Its simulations.jsonl.' },
  },
  options: {},
  answerSchema: z.object({
    paired: z.boolean().describe('Whether the runs share their customers.'),
    changed: z.array(z.string()).describe('The fields in which the two studies differ.'),
    differences: z.array(
      z.object({
        estimator: z.string(),
        baseline: z.string(),
        market: z.string(),
        volume: z.string(),
        swept,
        baselineSwept: swept,
        efficiency: interval.nullable(),
        revenueGapPercent: interval.nullable(),
        expectedRevenueGapPercent: interval.nullable(),
        revenue: interval.nullable(),
        expectedRevenue: interval.nullable(),
        loadFactor: interval.nullable(),
        rivalRevenue: interval.nullable().optional(),
        logLikelihood: interval.optional(),
        own: z.record(z.string(), interval).optional(),
      }),
    ),
  }),
  async run({ first, firstSimulations, second, secondSimulations }, _, context) {
    return compareRuns(
      await readRun(first, firstSimulations, context),
      await readRun(second, secondSimulations, context),
      context.notify,
    );
  },
  answerOf: (comparison) => comparison,
});
