import type { Backend } from '../../../kernels/backend.js';
import type { Departure, History } from '../../files/history/history.js';
import { checkArrays, damaged, type Line, type Progress, writeLine } from '../../files/state.js';
import { DamagedState } from '../../inference/saved.js';
import { type Block, toBlock, toVector } from '../../model/block.js';
import type { Market } from '../../model/market-fields.js';
import type { EstimatorChoice } from '../../parts/choice.js';
import type { Parts } from '../../parts/parts.js';
import type { CancellationRates } from '../../inference/cancellation-counts.js';
import { counted } from '../../support/text.js';
import { Followed } from './followed.js';
import { type Jump, jumpsOf } from './jumps.js';
import { type Learner, withLearner } from './learner.js';
import { cancellationNotices, collapseNotices, isDate, pauseNotices } from './notices.js';
import { isOnSale, type Moments, readEnded, saveOnSale } from './on-sale.js';
import { Path, type PathPoint } from './path.js';
import { type Resume, startOf } from './resume.js';
import { fareNotices } from './sales-record.js';

/**
 * Demand after a history. `sd` is null for an estimator that does not know its error.
 *
 * @example
 * const { estimate: demand, sd }: EstimateAnswer = await estimate(history, 'domestic');
 */
export interface EstimateAnswer {
  estimate: Block;
  sd: Block | null;
  /** Of all of the history's bookings, with all constants. Null for an estimator without one. */
  logLikelihood: number | null;
  /** With `smooth`: the demand at each departure that has flown, given the whole history. */
  path?: { departure: string; estimate: Block; sd: Block }[];
  /** The latest rates, where the history records cancellations. */
  cancellation?: CancellationRates;
  /** All that the estimator has found, where it looks for them. */
  jumps?: Jump[];
}

/** One market's work. It is plain data, so that it can go to a thread. */
export interface EstimateJob {
  market: Market;
  choice: EstimatorChoice;
  departures: readonly Departure[];
  resume?: Resume;
  save?: boolean;
  seed?: number;
  smooth?: boolean;
}

/** Its `departures` and `last` are of those that have flown. */
export interface Posterior extends Progress, Moments, ReturnType<Followed['results']> {
  /** The departures on sale whose ended slices were learnt from too. */
  onSale: number;
  /** The departures that the saved state had passed already. */
  skipped: number;
  logLikelihood: number | null;
  path?: PathPoint[];
  jumps?: Jump[];
  notices: string[];
  /** For a saved state, if the job asked for one. */
  line?: string;
}

/** Is shown each departure that has flown, with what was forecast for its cells. */
export type ForecastListener = (departure: Departure, forecast: Float64Array) => void;

export interface JobSettings {
  parts?: Parts;
  /** Is awaited after each departure, and may throw to stop the work. */
  progress?(done: number, total: number): Promise<void>;
  listener?: ForecastListener;
}

async function restore(learner: Learner, { arrays, last }: Line, source?: string): Promise<void> {
  if (!learner.estimator.checksSaved) checkArrays(arrays, await learner.save(), source);
  try {
    await learner.restore(arrays, last.day);
  } catch (error) {
    throw error instanceof DamagedState ? damaged(error.message, source) : error;
  }
}

async function learn(learner: Learner, job: EstimateJob, settings: JobSettings): Promise<Posterior> {
  const { market, resume } = job;
  const { listener } = settings;
  const { line: before, seen, fresh, skipped, notices } = startOf(job.departures, market, resume);
  const followed = new Followed(market);
  if (before) {
    await restore(learner, before, resume?.source);
    followed.restore(before.followed, resume?.source);
  }
  const earlierDays = before && (seen.days.length > 0 ? seen.days : [before.last.day]);
  const flownUpTo = fresh.findLastIndex((departure) => !isOnSale(departure)) + 1;
  const flown = fresh.slice(0, flownUpTo);
  const onSale = fresh.slice(flownUpTo).filter(({ endedSlices }) => endedSlices! > 0);
  const total = flown.length + onSale.length;
  const path = job.smooth ? new Path(learner, job.choice.label, total) : undefined;
  async function take(departure: Departure, forecast?: () => void): Promise<void> {
    const logLikelihood = await learner.learn(departure, () => {
      path?.smoother.beforeUpdate();
      forecast?.();
    });
    path?.smoother.afterUpdate();
    followed.add(departure, logLikelihood);
  }

  for (const [index, departure] of flown.entries()) {
    await take(departure, listener && (() => listener(departure, learner.forecast(departure))));
    if (job.save) seen.add(departure);
    await settings.progress?.(index + 1, total);
  }
  const { label, day } = flown.at(-1) ?? before?.last ?? { label: '', day: 0 };
  const progress = { departures: (before?.departures ?? 0) + flown.length, last: { label, day } };
  // Tomorrow more of their slices will have ended, so the state stops before the departures on sale.
  const line = job.save
    ? writeLine(market, {
        ...progress,
        arrays: await learner.save(),
        followed: { ...followed.save(), seen: seen.save() },
        onSale: onSale.map((departure) => saveOnSale(departure, market)),
      })
    : undefined;
  notices.push(
    ...pauseNotices(market, [...flown, ...onSale], earlierDays),
    ...collapseNotices(learner.estimator, job.choice.label),
  );

  const moments = { estimate: learner.estimator.estimate.slice(), sd: learner.sd() };
  for (const [index, departure] of onSale.entries()) {
    await take(departure);
    if (departure.endedSlices !== onSale[index + 1]?.endedSlices)
      readEnded(learner, departure.endedSlices!, moments);
    await settings.progress?.(flown.length + index + 1, total);
  }
  const jumps = jumpsOf(learner, isDate(label || (onSale[0]?.label ?? '')));
  const results = {
    ...followed.results(),
    logLikelihood: followed.logLikelihood(progress.departures + onSale.length),
    ...(jumps && { jumps }),
    ...(path && { path: await path.over(flown, () => settings.progress?.(total, total)) }),
  };
  notices.push(...fareNotices(market, results.record), ...cancellationNotices(market, results.cancellation));
  return { ...progress, ...moments, ...results, onSale: onSale.length, skipped, notices, line };
}

/** The posterior from every slice that has ended. Going on from a saved state gives the same as one pass. */
export const runEstimateJob = (
  job: EstimateJob,
  backend: Backend,
  settings: JobSettings = {},
): Promise<Posterior> =>
  withLearner(job.market, job.choice, { backend, parts: settings.parts, seed: job.seed }, (learner) =>
    learn(learner, job, settings),
  );

/** An estimator's own uncertainty, and the market's `systematicSd`, add up in squares. */
export function answerOf(
  posterior: Moments & Partial<Pick<Posterior, 'logLikelihood' | 'path' | 'cancellation' | 'jumps'>>,
  { classes, sliceEdges, systematicSd }: Market,
): EstimateAnswer {
  const { estimate, sd, logLikelihood = null, path, cancellation, jumps } = posterior;
  const blockOf = (vector: Float64Array): Block => toBlock(vector, sliceEdges.length - 1, classes.length);
  const systematic = systematicSd && toVector(systematicSd);
  const wholeSd = (sds: Float64Array): Block =>
    blockOf(systematic ? sds.map((own, at) => Math.sqrt(own * own + systematic[at] * systematic[at])) : sds);
  return {
    estimate: blockOf(estimate),
    sd: sd && wholeSd(sd),
    logLikelihood,
    ...(cancellation && { cancellation }),
    ...(jumps && { jumps }),
    ...(path && {
      path: path.map((point) => ({
        departure: point.departure,
        estimate: blockOf(point.estimate),
        sd: wholeSd(point.sd),
      })),
    }),
  };
}

/** What a posterior was learnt from, as part of a sentence. */
export function describeLearnt({ departures, last, onSale }: Posterior): string {
  const flown = `${counted(departures, 'departure')}${departures > 0 ? ` up to ${last.label}` : ''}`;
  return onSale > 0 ? `${flown} and the ended slices of ${onSale} on sale` : flown;
}

/** The posterior at the end of a history. */
export async function estimateHistory(
  { departures }: History,
  market: Market,
  choice: EstimatorChoice,
  backend: Backend,
): Promise<EstimateAnswer> {
  return answerOf(await runEstimateJob({ market, choice, departures }, backend), market);
}
