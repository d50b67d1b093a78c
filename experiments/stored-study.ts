import { z } from 'zod';
import type { EstimatorDefinition } from '../engine/inference/estimator.js';
import { COMMON_OPTIONS, namesModule } from '../engine/parts/choice.js';
import { builtInParts } from '../engine/parts/table.js';
import { InputError } from '../engine/support/input-error.js';
import { LIMITS } from '../engine/support/limits.js';
import { parseWith } from '../engine/support/parse.js';
import { planIssues } from './study-checks.js';
import { type Study, studyFieldsOf } from './study-fields.js';
import { parseStudy, withChecks } from './study.js';

const modulesSchema = z.record(z.string(), z.strictObject({ path: z.string(), sha256: z.string() }));
const withModules = z.object({
  modules: modulesSchema,
  estimators: z.array(z.looseObject({ type: z.string() })).max(LIMITS.studyEntries),
});

/** Takes the options that the stored estimator has, and cannot run. */
function standIn({ type, ...choice }: { type: string }): EstimatorDefinition {
  const names = Object.keys(choice).filter((name) => !COMMON_OPTIONS.includes(name));
  return {
    options: Object.fromEntries(names.map((name) => [name, z.union([z.number(), z.string(), z.boolean()])])),
    create() {
      throw new InputError('is not loaded', type);
    },
  };
}

/**
 * Validates the study of a run that has been started. It may name modules, and none is opened: the results of a run can
 * be read and drawn without them. Never compute a study that came through here.
 */
export function parseStoredStudy(input: unknown, source?: string): Study {
  const own = withModules.safeParse(input).data?.estimators.filter(({ type }) => namesModule(type));
  if (!own) return parseStudy(input, source);
  const standIns = Object.fromEntries(own.map((choice) => [choice.type, standIn(choice)]));
  const parts = { ...builtInParts, estimators: { ...builtInParts.estimators, ...standIns } };
  const fields = studyFieldsOf(parts).extend({ modules: modulesSchema });
  return parseWith(
    withChecks(fields, (study) => planIssues(study, parts)),
    input,
    source,
  );
}
