import { z } from 'zod';
import type { OwnEstimatorsWith, OwnOptions } from '../../engine/parts/own-estimator.js';
import { type Run, type RunOptions, runStudy as runOnThisThread } from '../../experiments/run-study.js';
import type { Study, StudyInput } from '../../experiments/study-fields.js';
import type { Backend } from '../../kernels/backend.js';
import { measureStudy } from '../size.js';
import { createCheckpoint } from '../support/context.js';
import { parseOptions } from '../support/operation.js';
import { CALL_OPTIONS } from './call.js';

/** As TypeScript may see a value that was written elsewhere: with any text for a name, and lists that are read-only. */
type Widened<Value> = Value extends string
  ? string
  : Value extends readonly (infer Entry)[]
    ? readonly Widened<Entry>[]
    : { [Key in keyof Value as unknown extends Value[Key] ? never : Key]: Widened<Value[Key]> };

type CheckedField<Given, Wanted> = Given extends string
  ? string extends Given
    ? Widened<Wanted>
    : Wanted
  : Widened<Wanted>;

type CheckedFields<Given> = Widened<Pick<StudyInput, 'estimators'>> & {
  [Key in keyof Given]: Key extends keyof StudyInput
    ? CheckedField<Given[Key], StudyInput[Key]>
    : Key extends keyof Study
      ? Given[Key]
      : never;
};

/** Holds a study to `StudyInput` where its fields are known. Of an `object` or a parsed file they are not. */
export type CheckedStudy<Given> = Given extends string
  ? Given
  : string extends keyof Given
    ? Given
    : [keyof Given, object] extends [never, Given]
      ? string extends Given
        ? StudyInput
        : Given
      : CheckedFields<Given>;

const RUN_OPTIONS = {
  ...CALL_OPTIONS,
  backend: z
    .custom<Backend>((value) => typeof Object(value).open === 'function', 'must be a backend')
    .optional(),
};

/**
 * Runs a study on the calling thread.
 *
 * @param study A study, or the name of a built-in one.
 * @example
 * const { summary } = await runStudy({ markets: ['domestic'], estimators: ['mle', 'ukf'], replications: 2 });
 */
export async function runStudy<const Given extends string | object, Own extends OwnOptions = OwnOptions>(
  study: Given & CheckedStudy<Given>,
  options: Omit<RunOptions, 'estimators'> & { estimators?: OwnEstimatorsWith<Own> } = {},
): Promise<Run> {
  const checked = parseOptions(RUN_OPTIONS, options);
  const notify = (notice: string): void => checked.onNotice?.(notice);
  const run = await runOnThisThread(study, checked, {
    onStart: (valid, parts) => measureStudy(valid, { parts, notify }),
    onDeparture: createCheckpoint(checked),
  });
  for (const warning of run.warnings) notify(warning);
  return run;
}
