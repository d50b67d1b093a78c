import { type Backend, withWorkspace } from '../../../kernels/backend.js';
import type { Departure, History } from '../../files/history/history.js';
import { type Progress, readLine, writeLine } from '../../files/state.js';
import { type Block, toBlock, toVector } from '../../model/block.js';
import type { Market } from '../../model/market-fields.js';
import type { EstimatorChoice } from '../../parts/choice.js';
import type { Parts } from '../../parts/parts.js';
import { InputError } from '../../support/input-error.js';
import { Learner } from './learner.js';

export interface EstimateAnswer {
  estimate: Block;
  sd: Block | null;
}

/** One market's work. It is plain data, so that it can go to a thread. */
export interface EstimateJob {
  market: Market;
  choice: EstimatorChoice;
  departures: readonly Departure[];
  /** The market's line of a saved state, and that file's name. */
  resume?: { line: string; source?: string };
  save?: boolean;
}

export interface Posterior extends Progress {
  estimate: Float64Array;
  sd: Float64Array | null;
  /** The departures that the saved state had passed already. */
  skipped: number;
  /** For a saved state, if the job asked for one. */
  line?: string;
}

/** Is shown each departure with what was forecast for its cells. */
export type ForecastListener = (departure: Departure, forecast: Float64Array) => void;

const isDate = (label: string): boolean => /^\d+-/.test(label);

async function resumed(
  learner: Learner,
  { market, departures, resume }: EstimateJob,
): Promise<Progress | null> {
  if (!resume) return null;
  const { saved, ...progress } = readLine(resume.line, market, await learner.save(), resume.source);
  if (departures.length > 0 && isDate(departures[0].label) !== isDate(progress.last.label)) {
    const message = `ends with departure ${progress.last.label}, and the history starts with ${departures[0].label}; use dates in both, or numbers`;
    throw new InputError(message, resume.source);
  }
  await learner.restore(saved);
  return progress;
}

export interface JobSettings {
  parts?: Parts;
  /** Is awaited after each departure, and may throw to stop the work. */
  progress?(done: number, total: number): Promise<void>;
  listener?: ForecastListener;
}

async function learn(learner: Learner, job: EstimateJob, settings: JobSettings): Promise<Posterior> {
  const { listener } = settings;
  const before = await resumed(learner, job);
  const fresh = job.departures.filter(({ day }) => !before || day > before.last.day);
  for (const [index, departure] of fresh.entries()) {
    await learner.learn(departure, listener && (() => listener(departure, learner.forecast(departure))));
    await settings.progress?.(index + 1, fresh.length);
  }
  const { label, day } = fresh.at(-1) ?? before?.last ?? { label: '', day: 0 };
  const progress = { departures: (before?.departures ?? 0) + fresh.length, last: { label, day } };
  return {
    ...progress,
    estimate: learner.estimator.estimate.slice(),
    sd: learner.sd(),
    skipped: job.departures.length - fresh.length,
    line: job.save ? writeLine(job.market, progress, await learner.save()) : undefined,
  };
}

/** The posterior after the last departure. Going on from a saved state gives the same as one pass. */
export function runEstimateJob(
  job: EstimateJob,
  backend: Backend,
  settings: JobSettings = {},
): Promise<Posterior> {
  return withWorkspace(backend, async (workspace) => {
    const learner = await Learner.create(job.market, job.choice, workspace, settings.parts);
    try {
      return await learn(learner, job, settings);
    } finally {
      await learner.close();
    }
  });
}

/** An estimator's own uncertainty, and the market's `systematicSd`, add up in squares. */
export function answerOf(
  { estimate, sd }: Pick<Posterior, 'estimate' | 'sd'>,
  { classes, sliceEdges, systematicSd }: Market,
): EstimateAnswer {
  const blockOf = (vector: Float64Array): Block => toBlock(vector, sliceEdges.length - 1, classes.length);
  const systematic = systematicSd && toVector(systematicSd);
  const whole =
    sd && systematic ? sd.map((own, at) => Math.sqrt(own * own + systematic[at] * systematic[at])) : sd;
  return { estimate: blockOf(estimate), sd: whole && blockOf(whole) };
}

/** The posterior after a history's last departure. */
export async function estimateHistory(
  { departures }: History,
  market: Market,
  choice: EstimatorChoice,
  backend: Backend,
): Promise<EstimateAnswer> {
  return answerOf(await runEstimateJob({ market, choice, departures }, backend), market);
}
