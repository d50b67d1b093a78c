import { join } from 'node:path';
import { answerOf, type Posterior } from '../../engine/analysis/estimate/estimate.js';
import { updatedMarket } from '../../engine/analysis/estimate/learnt-market.js';
import { poolEstimates } from '../../engine/inference/pool.js';
import type { Market } from '../../engine/model/market-fields.js';
import { formatMarket } from '../../engine/model/market.js';
import { estimators } from '../../engine/parts/table.js';
import { InputError } from '../../engine/support/input-error.js';
import { writeOutput } from '../files.js';
import { formatNumber, formatTable, printAnswer } from '../output.js';
import { type EstimateOptions, type EstimateSchedule, fileNameOf, type Subject } from './plan.js';
import { estimateAll } from './threads.js';

function checkPool({ subjects, choice }: EstimateSchedule): void {
  if (!estimators[choice.type].uncertainty)
    throw new InputError(`--pool needs an estimator with variances, such as gamma; ${choice.label} has none`);
  const shape = ({ classes, sliceEdges, referenceFare }: Market): string =>
    String([classes.length, referenceFare, sliceEdges]);
  const other = subjects.find(({ market }) => shape(market) !== shape(subjects[0].market));
  if (other)
    throw new InputError(
      `--pool needs the same slices, number of classes and referenceFare throughout; "${other.name}" differs from "${subjects[0].name}"`,
    );
}

function pool(posteriors: readonly Posterior[], dissimilarity: number): void {
  const moments = posteriors.map(({ estimate, sd }) => ({
    estimate,
    variances: sd!.map((value) => value * value),
  }));
  poolEstimates(moments, dissimilarity);
  posteriors.forEach((posterior, index) => (posterior.sd = moments[index].variances.map(Math.sqrt)));
}

function describe(subjects: readonly Subject[], posteriors: readonly Posterior[]): string {
  const total = (values: number[]): string => formatNumber(values.reduce((sum, value) => sum + value));
  const rows = subjects.map(({ name, market }, index) => {
    const { departures, last, estimate } = posteriors[index];
    const { independent, volume, elasticity } = answerOf({ estimate, sd: null }, market).estimate;
    return [
      name,
      last.label,
      String(departures),
      total(independent.flat()),
      total(volume),
      ...elasticity.map(formatNumber),
    ];
  });
  const header = ['market', 'up to', 'departures', 'independent', 'volume', 'elasticity at 360', '60', '0'];
  return `Demand per departure, over all slices (--json has every cell, with its sd)\n\n${formatTable([header, ...rows], 2)}`;
}

/** A line for each market, because a network's answer can be longer than a string may be. */
function printJson(subjects: readonly Subject[], posteriors: readonly Posterior[]): void {
  for (const [index, { name, market }] of subjects.entries()) {
    const answer = JSON.stringify({ market: name, ...answerOf(posteriors[index], market) });
    process.stdout.write(`${index === 0 ? '{"markets": [' : ','}\n${answer}`);
  }
  process.stdout.write('\n]}\n');
}

export async function estimateMany(plan: EstimateSchedule, options: EstimateOptions): Promise<Posterior[]> {
  const { subjects } = plan;
  if (options.report !== undefined)
    throw new InputError('--report draws one market; give it a history and a market file of one');
  if (options.pool !== undefined) checkPool(plan);
  const posteriors = await estimateAll(subjects, plan.jobOf, options.workers);
  if (options.pool !== undefined) pool(posteriors, options.pool);
  for (const [index, { name, market }] of options.out === undefined ? [] : subjects.entries()) {
    const updated = updatedMarket({ ...market, name }, posteriors[index]);
    await writeOutput(join(options.out!, `${fileNameOf(name)}.json`), formatMarket(updated));
  }
  if (options.json) printJson(subjects, posteriors);
  else printAnswer(posteriors, false, () => describe(subjects, posteriors));
  return posteriors;
}
