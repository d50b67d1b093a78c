import { z } from 'zod';
import type { NamedDates } from '../../engine/analysis/fit/events.js';
import { layoutOf } from '../../engine/analysis/fit/layout.js';
import type { HistoryFile } from '../../engine/files/history/history-file.js';
import type { MarketLayout } from '../../engine/files/history/history.js';
import type { Market } from '../../engine/model/market-fields.js';
import { InputError, optionError } from '../../engine/support/input-error.js';
import { LIMITS } from '../../engine/support/limits.js';
import { optionName } from '../../engine/support/option-name.js';
import { backtestAnswerOf, backtestAnswerSchema, type BacktestOutcome } from './answer.js';
import { backtestCost } from './cost.js';
import {
  countDepartures,
  daySpan,
  describeMarkets,
  type Skipped,
  skipNotice,
} from '../estimate/described.js';
import { notifyByMarket } from '../estimate/notices.js';
import { EVENTS, eventsFor } from '../fit/events.js';
import { FIT_OPTIONS, readSpecialDates } from '../fit/options.js';
import backtestJob from '../jobs/backtest.js';
import { checkCost, sumOfCosts } from '../support/cost.js';
import { openHistory } from '../support/histories.js';
import { type GivenMarkets, HISTORY, MARKETS } from '../support/inputs.js';
import { defineOperation } from '../support/operation.js';
import { chooseEstimator, givenEstimator, option, SPELLING_OPTIONS } from '../support/options.js';

const MOST_HORIZONS = 50;

/** One market of the history. Without a `market` it is calibrated on its own past. */
interface Subject {
  name: string;
  entries: number[];
  layout: MarketLayout;
  market?: Market;
  notices: string[];
}

async function listSubjects(
  file: HistoryFile,
  markets: GivenMarkets | undefined,
  options: Parameters<typeof layoutOf>[1],
): Promise<{ subjects: Subject[]; skipped: Skipped[] }> {
  const listed = Array.from(file.markets(), ([name, entries]) => ({ name, entries }));
  if (markets) {
    const { subjects, skipped } = await describeMarkets(listed, file, markets);
    return { subjects: subjects.map((each) => ({ ...each, layout: each.market, notices: [] })), skipped };
  }
  const subjects = listed.map((each) => {
    const { notices, ...layout } = layoutOf(file, { ...options, entries: each.entries });
    return { ...each, layout, notices };
  });
  return { subjects, skipped: [] };
}

export const backtestOperation = defineOperation({
  summary: 'Score the forecasts that could have been made of a history',
  inputs: {
    history: HISTORY,
    events: EVENTS,
    market: {
      ...MARKETS,
      optional: true,
      description: `${MARKETS.description} Without it, markets are calibrated on the past.`,
    },
  },
  options: {
    ...SPELLING_OPTIONS,
    train: option(
      z.int().min(1).max(LIMITS.departures).default(50),
      'the departures to learn from before the first forecast',
      { value: 'n' },
    ),
    horizons: option(
      z.array(z.int().min(1).max(LIMITS.days)).min(1).max(MOST_HORIZONS).optional(),
      'also score the bookings that turn up, forecast so many days before: 7,30',
      { value: 'days' },
    ),
    estimator: option(
      z.array(givenEstimator).max(LIMITS.studyEntries).optional(),
      'score this one beside the baselines; may be repeated (default: all)',
      { value: 'estimator', repeated: true },
    ),
    refit: option(
      z.boolean().default(true),
      'whether to calibrate again each time the past has grown by half, where no market is given',
    ),
    ...FIT_OPTIONS,
  },
  answerSchema: backtestAnswerSchema,
  async run({ history, market: markets, events }, options, context): Promise<BacktestOutcome> {
    const { train, refit, horizons, fares, capacity, referenceFare, closures } = options;
    const needless =
      markets &&
      (events
        ? 'events'
        : Object.keys(FIT_OPTIONS).find((name) => options[name as keyof typeof FIT_OPTIONS] !== undefined));
    if (needless)
      throw optionError(needless, `cannot be used with ${optionName('market')}, which has its own`);
    const given = options.estimator ?? Object.keys(context.parts.estimators);
    const estimators = await Promise.all(given.map((each) => chooseEstimator(each, context.parts)));
    const settings = { train, refit, horizons, estimators };
    const file = await openHistory(history, options, context);
    const specialDates = readSpecialDates(file, options);
    const { subjects, skipped } = await listSubjects(file, markets, { fares, train, specialDates });
    const many = subjects.length > 1 || markets?.oneForEach === true;
    if (context.budget) {
      const span = daySpan(file);
      const costs = subjects.map((each) =>
        backtestCost(each, settings, countDepartures(file, each.entries), span, context.parts),
      );
      checkCost(sumOfCosts(costs), context.budget, 'backtest', 'estimator');
    }

    const named = new Map<string, NamedDates[] | undefined>();
    for (const { name } of subjects) named.set(name, await eventsFor(name, file, { ...options, events }));
    const outcomes = await context.runJobs(backtestJob, subjects, ({ name, entries, layout, market }) => ({
      departures: file.departures(entries, { capacity, ...layout }),
      layout,
      market,
      fit: { capacity, referenceFare, closures, specialDates, events: named.get(name) },
      settings,
      oneOfMany: many,
    }));

    const scored: BacktestOutcome['markets'] = [];
    for (const [index, outcome] of outcomes.entries()) {
      const { name, notices } = subjects[index];
      if ('reason' in outcome) skipped.push({ name, reason: outcome.reason });
      else scored.push({ name, ...outcome, notices: [...notices, ...outcome.notices] });
    }
    if (scored.length === 0)
      throw new InputError(
        `none of its markets can be scored. "${skipped[0].name}": ${skipped[0].reason}`,
        history.source,
      );
    for (const notice of [...file.notices, ...skipped.map(skipNotice)]) context.notify(notice);
    notifyByMarket(scored, context.notify);
    return { markets: scored, skipped, many };
  },
  answerOf: backtestAnswerOf,
});
