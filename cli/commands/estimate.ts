import { type Command, InvalidArgumentError } from 'commander';
import { writeState } from '../../engine/files/state.js';
import { dissimilaritySchema } from '../../engine/parts/choice.js';
import { counted } from '../../engine/support/text.js';
import { estimateMany } from '../estimate/many-markets.js';
import { estimateOne } from '../estimate/one-market.js';
import { type EstimateOptions, planEstimate } from '../estimate/plan.js';
import { writeOutput } from '../files.js';
import { keepInput, withTable } from '../history-input.js';
import { estimatorOption, example, jsonOption, workersOption } from '../options.js';
import { notify } from '../output.js';

function parseDissimilarity(text: string): number {
  const { data } = dissimilaritySchema.safeParse(text.trim() === '' ? NaN : Number(text));
  if (data === undefined)
    throw new InvalidArgumentError(`Expected a share from 0 to ${dissimilaritySchema.maxValue}.`);
  return data;
}

export function define(command: Command): void {
  withTable(command)
    .requiredOption(
      '--market <market>',
      "a market file, a built-in market's name, or a folder with a file for each market",
    )
    .addOption(estimatorOption())
    .option(
      '--out <market.json>',
      'write the market with the estimate as its demand; a folder for many markets',
    )
    .option('--report <report.html>', 'write a report with plots')
    .option('--save-state <state.jsonl>', "save the estimator's state, to go on from it later")
    .option(
      '--resume <state.jsonl>',
      'go on from a saved state, with its estimator and the departures after it',
    )
    .option(
      '--pool <dissimilarity>',
      'pool many markets whose true demands differ by this share',
      parseDissimilarity,
    )
    .addOption(workersOption())
    .addOption(jsonOption())
    .addHelpText(
      'after',
      example(
        'fareloop estimate history.csv --market market.json --report demand.html --save-state state.jsonl',
        'fareloop estimate today.csv --market market.json --resume state.jsonl --save-state state.jsonl',
      ),
    )
    .action((path: string, options: EstimateOptions) =>
      estimate(
        path,
        command.getOptionValueSource('estimator') === 'default'
          ? { ...options, estimator: undefined }
          : options,
      ),
    );
}

async function estimate(path: string, options: EstimateOptions): Promise<void> {
  const { out, report, saveState, resume } = options;
  keepInput(path, out, report, saveState);
  keepInput(options.market, report, saveState);
  if (resume !== undefined) keepInput(resume, out, report);
  const plan = await planEstimate(path, options);
  const posteriors = await (plan.many ? estimateMany : estimateOne)(plan, options);
  if (saveState !== undefined) {
    const lines = new Map(plan.subjects.map(({ name }, index) => [name, posteriors[index].line!]));
    await writeOutput(saveState, writeState({ estimator: plan.choice, lines }));
  }
  plan.file.notices.forEach(notify);
  const skipped = posteriors.reduce((sum, posterior) => sum + posterior.skipped, 0);
  if (skipped > 0)
    notify(`Left out ${counted(skipped, 'departure')} no later than the last one in ${resume}.`);
  for (const written of [out, report, saveState]) if (written !== undefined) notify(`Wrote ${written}.`);
}
