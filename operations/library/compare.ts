import { InputError } from '../../engine/support/input-error.js';
import type { Comparison } from '../../experiments/comparison.js';
import { journalLines, manifestText } from '../../experiments/run-files.js';
import type { Run } from '../../experiments/run-study.js';
import { compareOperation } from '../compare.js';
import type { GivenFile } from '../support/inputs.js';
import { call, type CallOptions, type FileContents, givenFile } from './call.js';

/** What `runStudy` gave, or the contents of a folder's summary.json and simulations.jsonl. */
type GivenRun = Pick<Run, 'summary' | 'simulations'> | { summary: FileContents; simulations: FileContents };

function filesOf(run: GivenRun, source: string): GivenFile[] {
  if (!run?.summary || !run.simulations)
    throw new InputError('must be a run, with its summary and its simulations', source);
  const { summary, simulations } = run;
  return [
    givenFile(
      typeof summary === 'object' && 'study' in summary ? manifestText(summary.study) : summary,
      `${source}.summary`,
    ),
    givenFile(
      Array.isArray(simulations) ? journalLines(simulations).join('') : simulations,
      `${source}.simulations`,
    ),
  ];
}

/**
 * The second run minus the first, with 95% intervals that are paired where the runs share their customers.
 *
 * @example
 * const study = { markets: ['domestic'], estimators: ['ukf'] };
 * const { differences } = await compare(await runStudy(study), await runStudy({ ...study, drift: 2 }));
 */
export async function compare(
  firstRun: GivenRun,
  secondRun: GivenRun,
  options: CallOptions = {},
): Promise<Comparison> {
  const [first, firstSimulations] = filesOf(firstRun, 'first');
  const [second, secondSimulations] = filesOf(secondRun, 'second');
  return call(compareOperation, { first, firstSimulations, second, secondSimulations }, options);
}
