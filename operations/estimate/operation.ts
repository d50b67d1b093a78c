import { z } from 'zod';
import { type EstimateJob, runEstimateJob } from '../../engine/analysis/estimate/estimate.js';
import { readState, type State } from '../../engine/files/state.js';
import { smootherCost } from '../../engine/inference/smoother.js';
import { hybrid } from '../../engine/model/demand/hybrid.js';
import type { Market } from '../../engine/model/market-fields.js';
import type { EstimatorChoice } from '../../engine/parts/choice.js';
import type { Parts } from '../../engine/parts/parts.js';
import { InputError, optionError } from '../../engine/support/input-error.js';
import { optionName } from '../../engine/support/option-name.js';
import { oneOf } from '../../engine/support/parse.js';
import { counted } from '../../engine/support/text.js';
import { type EstimateResult, estimateAnswerOf, estimateAnswerSchema, EXTRAS } from './answer.js';
import { countDepartures, describeMarkets, skipNotice } from './described.js';
import { notifyByMarket } from './notices.js';
import { checkMerging, MERGING_OPTIONS, mergePosteriors, mergingOption } from './merging.js';
import { listSubjects, type Subject } from './subjects.js';
import estimateJob from '../jobs/estimate.js';
import { marketsOfNetwork, unseenNotices } from '../network/estimate.js';
import { marketOrNetwork, NETWORK } from '../network/input.js';
import type { Context } from '../support/context.js';
import { checkCost, type Cost, sumOfCosts } from '../support/cost.js';
import { openHistory } from '../support/histories.js';
import { HISTORY, MARKETS } from '../support/inputs.js';
import { learningCost } from '../support/learning-cost.js';
import { defineOperation } from '../support/operation.js';
import {
  chooseEstimator,
  ESTIMATOR_HELP,
  givenEstimator,
  option,
  SPELLING_OPTIONS,
} from '../support/options.js';

const settingsOf = (choice: EstimatorChoice): string =>
  JSON.stringify(Object.entries({ ...choice, label: '' }).sort(([a], [b]) => (a < b ? -1 : 1)));

async function estimatorOf(
  given: z.output<typeof givenEstimator> | undefined,
  state: State | null,
  parts: Parts,
): Promise<EstimatorChoice> {
  if (state && given === undefined) return state.estimator;
  const choice = await chooseEstimator(given ?? 'ukf', parts);
  if (!state || settingsOf(choice) === settingsOf(state.estimator)) return choice;
  throw new InputError(
    `was saved by the estimator ${JSON.stringify(state.estimator)}; leave out ${optionName('estimator')} to go on with it`,
    state.source,
  );
}

function withSmoothing({ seconds, bytes }: Cost, market: Market, departures: number): Cost {
  const each = smootherCost({ market, model: hybrid.create(market) });
  return { seconds: seconds + departures * each.secondsPerDeparture, bytes: bytes + departures * each.bytes };
}

async function estimateWithReport(job: EstimateJob, { backend, parts, progress }: Context) {
  const { EstimateReport } = await import('../../experiments/report/estimate-report.js');
  const drawing = new EstimateReport(job.market, job.choice.label);
  const posterior = await runEstimateJob(job, backend, { parts, progress, listener: drawing.record });
  return { posteriors: [posterior], report: drawing.page(posterior) };
}

export const estimateOperation = defineOperation({
  summary: 'Estimate demand from a history',
  inputs: {
    history: HISTORY,
    market: { ...MARKETS, optional: true },
    network: NETWORK,
    resume: { kind: 'file', optional: true, description: 'A saved state to go on from, with its estimator.' },
  },
  options: {
    ...SPELLING_OPTIONS,
    estimator: option(givenEstimator.optional(), `${ESTIMATOR_HELP} (default: "ukf")`, {
      value: 'estimator',
    }),
    ...MERGING_OPTIONS,
    seed: option(z.int().default(1), "the seed of a particle filter's random numbers", { value: 'n' }),
    smooth: option(z.boolean().default(false), 'add the demand at each departure, given the whole history'),
    include: option(z.array(oneOf('part of an answer', EXTRAS)).default([]), 'further parts of the answer'),
    describe: option(z.boolean().default(false), 'add the names of classes and slices to the answer'),
  },
  answerSchema: estimateAnswerSchema,
  async run({ history, resume, ...inputs }, options, context): Promise<EstimateResult> {
    const { include, seed, smooth } = options;
    const merging = mergingOption(options);
    if (smooth && merging)
      throw optionError('smooth', `follows each market on its own; leave out ${optionName(merging)}`);
    const given = await marketOrNetwork(inputs.market, inputs.network);
    const markets = given.network ? marketsOfNetwork(given.network) : given.market;
    const state = resume ? await readState(resume.bytes, resume.source, context.parts) : null;
    const choice = await estimatorOf(options.estimator, state, context.parts);
    const file = await openHistory(history, options, context);
    const { subjects, skipped } = await describeMarkets(
      listSubjects(file, state, context.notify),
      file,
      markets,
    );
    for (const each of skipped) context.notify(skipNotice(each));
    const many = subjects.length > 1 || markets.oneForEach;

    if (many && include.includes('report'))
      throw new InputError('A report draws one market; give it a history and a market file of one');
    checkMerging(options, subjects, many, choice, context.parts);
    if (context.budget) {
      const costs = subjects.map(({ market, entries }) => {
        const departures = countDepartures(file, entries);
        const learning = learningCost(market, choice, departures, context.parts);
        return smooth ? withSmoothing(learning, market, departures) : learning;
      });
      checkCost(sumOfCosts(costs), context.budget, 'estimate', 'estimator');
    }

    const jobOf = ({ market, entries, line }: Subject): EstimateJob => ({
      market,
      choice,
      departures: file.departures(entries, market),
      resume: line === undefined ? undefined : { line, source: resume?.source },
      save: include.includes('state'),
      seed,
      smooth,
    });
    const { posteriors, report } = include.includes('report')
      ? await estimateWithReport(jobOf(subjects[0]), context)
      : { posteriors: await context.runJobs(estimateJob, subjects, jobOf), report: undefined };
    mergePosteriors(options, subjects, posteriors, context.notify);

    for (const notice of file.notices) context.notify(notice);
    const passed = posteriors.reduce((sum, posterior) => sum + posterior.skipped, 0);
    if (passed > 0)
      context.notify(
        `Left out ${counted(passed, 'departure')} no later than the last one in ${resume?.source}.`,
      );
    if (smooth && resume)
      context.notify(`The smoothed path starts after the departures in ${resume.source}.`);
    notifyByMarket(
      subjects.map(({ name }, index) => ({ name, notices: posteriors[index].notices })),
      context.notify,
    );
    const estimated = subjects.map(({ name, market }, index) => ({
      name,
      market,
      posterior: posteriors[index],
    }));
    for (const notice of given.network ? unseenNotices(given.network, subjects) : []) context.notify(notice);
    return { choice, markets: estimated, skipped, many, report, network: given.network };
  },
  answerOf: estimateAnswerOf,
});
