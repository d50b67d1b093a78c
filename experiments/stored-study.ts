import { z } from 'zod';
import type { EstimatorDefinition } from '../engine/inference/estimator.js';
import { COMMON_OPTIONS } from '../engine/parts/choice.js';
import type { Parts } from '../engine/parts/parts.js';
import { builtInParts } from '../engine/parts/table.js';
import { InputError } from '../engine/support/input-error.js';
import { LIMITS } from '../engine/support/limits.js';
import { parseWith } from '../engine/support/parse.js';
import { planIssues } from './study-checks.js';
import { type Study, studyFieldsOf } from './study-fields.js';
import { withChecks } from './study.js';

const modulesSchema = z
  .record(
    z.string(),
    z.strictObject({
      path: z.string(),
      sha256: z.string(),
      table: z.enum(['controls', 'policies', 'models']).optional(),
    }),
  )
  .refine((modules) => Object.keys(modules).length <= 4 * LIMITS.studyEntries, 'names too many modules');

const choiceSchema = z.looseObject({ type: z.string() });
const withModules = z.object({
  modules: modulesSchema,
  estimators: z.array(choiceSchema).max(LIMITS.studyEntries),
  rivals: choiceSchema.optional().catch(undefined),
});

/** Takes the options that the stored estimator has, and cannot run. */
function unloadedEstimator(type: string, choice: object = {}): EstimatorDefinition {
  const names = Object.keys(choice).filter((name) => name !== 'type' && !COMMON_OPTIONS.includes(name));
  return {
    options: Object.fromEntries(names.map((name) => [name, z.union([z.number(), z.string(), z.boolean()])])),
    create() {
      throw new InputError('is not loaded', type);
    },
  };
}

/** Parts that know the names of a stored study's modules. Of any but an estimator, only the name is ever read. */
function unloadedParts(input: unknown): Parts {
  const { modules = {}, estimators = [], rivals } = withModules.safeParse(input).data ?? {};
  const parts = { ...builtInParts };
  for (const [name, { table = 'estimators' }] of Object.entries(modules)) {
    const choice = [...estimators, rivals].find((each) => each?.type === name);
    Object.assign(parts, { [table]: { ...parts[table], [name]: unloadedEstimator(name, choice) } });
  }
  return parts;
}

/**
 * Validates the study of a run that has been started, as far as reading its results needs. It may name modules, and none
 * is opened. Never compute a study that came through here.
 */
export function parseStoredStudy(input: unknown, source?: string): Study {
  const parts = unloadedParts(input);
  const fields = studyFieldsOf(parts).extend({ modules: modulesSchema.optional() });
  return parseWith(
    withChecks(fields, (study) => planIssues(study, parts)),
    input,
    source,
  );
}
