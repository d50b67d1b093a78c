import type { StudySize } from '../../experiments/plan.js';
import { sizeOperation } from '../size.js';
import { call, type CallOptions } from './call.js';
import type { CheckedStudy } from './run-study.js';

/**
 * Checks a study and tells its size, without running it: its simulations, and their planned time on one core and memory.
 *
 * @param study A study as `runStudy` takes it, or the name of a built-in one.
 * @example
 * const { simulations, seconds, largest } = await sizeStudy('paper');
 */
export async function sizeStudy<const Given extends string | object>(
  study: Given & CheckedStudy<Given>,
  options: CallOptions = {},
): Promise<StudySize> {
  return call(
    sizeOperation,
    { study: typeof study === 'string' ? { name: study } : { value: study } },
    options,
  );
}
