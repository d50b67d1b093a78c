import { answerOf, type Posterior, runEstimateJob } from '../../engine/analysis/estimate/estimate.js';
import { updatedMarket } from '../../engine/analysis/estimate/learnt-market.js';
import { formatMarket } from '../../engine/model/market.js';
import { InputError } from '../../engine/support/input-error.js';
import { counted } from '../../engine/support/text.js';
import { createWasmBackend } from '../../kernels/wasm/backend.js';
import { describeEstimate } from '../block-table.js';
import { writeOutput } from '../files.js';
import { printAnswer } from '../output.js';
import type { EstimateOptions, EstimateSchedule } from './plan.js';

export async function estimateOne(
  { subjects: [subject], choice, jobOf }: EstimateSchedule,
  options: EstimateOptions,
): Promise<Posterior[]> {
  if (options.pool !== undefined)
    throw new InputError('--pool needs a history with several markets in a market column');
  const { market } = subject;
  const report =
    options.report === undefined
      ? undefined
      : new (await import('../../experiments/report/estimate-report.js')).EstimateReport(
          market,
          choice.label,
        );
  const posterior = await runEstimateJob(jobOf(subject), createWasmBackend(), report?.record);
  const answer = answerOf(posterior, market);
  if (options.out !== undefined)
    await writeOutput(options.out, formatMarket(updatedMarket(market, posterior)));
  if (report) await writeOutput(options.report!, report.page(posterior));
  printAnswer(answer, options.json, () => {
    const day = (market.weekdayFactors ?? market.weekdayShape) ? ' on an average weekday' : '';
    const intervals = answer.sd ? 'with 95% intervals' : 'which has no intervals';
    return (
      `Demand per departure${day}, after ${counted(posterior.departures, 'departure')} up to ${posterior.last.label}, ` +
      `by ${choice.label}, ${intervals}\n\n${describeEstimate(answer, market)}`
    );
  });
  return [posterior];
}
