import { z } from 'zod';
import type { FitAnswer } from '../../engine/analysis/fit/fit.js';
import { layoutOf, type LayoutOptions } from '../../engine/analysis/fit/layout.js';
import type { HistoryFile } from '../../engine/files/history/history-file.js';
import { InputError } from '../../engine/support/input-error.js';
import { optionName } from '../../engine/support/option-name.js';
import { nameSchema } from '../../engine/support/parse.js';
import { fitCost } from './cost.js';
import { FIT_OPTIONS, readSpecialDates } from './options.js';
import fitJob from '../jobs/fit.js';
import { checkCost, sumOfCosts } from '../support/cost.js';
import { openHistory } from '../support/histories.js';
import { HISTORY } from '../support/inputs.js';
import { defineOperation } from '../support/operation.js';
import { option, SPELLING_OPTIONS } from '../support/options.js';

/** The answer for a history with several markets in its market column. */
export interface ManyFits {
  markets: FitAnswer[];
  /** The markets that could not be fitted. */
  skipped: { name: string; reason: string }[];
}

export interface FitResult extends Pick<ManyFits, 'skipped'> {
  fitted: (FitAnswer & { departures: number })[];
  many: boolean;
}

const fittedSchema = z.object({
  market: z.looseObject({}).describe('A market, as the other operations take it.'),
  caveats: z.array(z.string()).describe('What the history could not identify.'),
});

const assumedCapacity = (capacity: number): string =>
  `A history does not show the capacity: it is taken as ${capacity}, from the fullest departure. Give the real one with ${optionName('capacity')}.`;

/** An error of the whole layout says which market it is in. */
function layoutOfMarket(
  file: HistoryFile,
  name: string,
  options: LayoutOptions,
): ReturnType<typeof layoutOf> {
  try {
    return layoutOf(file, options);
  } catch (error) {
    if (!(error instanceof InputError) || name === '') throw error;
    throw new InputError(
      error.issues.map((issue) => ({ ...issue, field: issue.field || `market "${name}"` })),
      error.source,
    );
  }
}

export const fitOperation = defineOperation({
  summary: 'Calibrate a market from a history',
  inputs: { history: HISTORY },
  options: {
    ...SPELLING_OPTIONS,
    ...FIT_OPTIONS,
    refund: option(
      z.number().min(0).max(1).optional(),
      'the share of the fare that a cancellation or a no-show gets back (default: 1)',
      { value: 'share' },
    ),
    deniedBoardingCost: option(
      z.number().min(0).max(1e12).optional(),
      'the cost of a passenger beyond the seats (default: twice the top fare)',
      { value: 'amount' },
    ),
    name: option(nameSchema.default('market'), "the market's name, where the history has no market column", {
      value: 'name',
    }),
  },
  answerSchema: z.object({
    ...fittedSchema.partial().shape,
    markets: z
      .array(fittedSchema)
      .optional()
      .describe('In place of the fields above, for a history of many markets.'),
    skipped: z.array(z.object({ name: z.string(), reason: z.string() })).optional(),
  }),
  async run({ history }, options, context): Promise<FitResult> {
    const { capacity, fares, referenceFare, closures, refund, deniedBoardingCost } = options;
    const file = await openHistory(history, options, context);
    const specialDates = readSpecialDates(file, options);
    const subjects = Array.from(file.markets(), ([name, entries]) => {
      const { notices, ...layout } = layoutOfMarket(file, name, { fares, specialDates, entries });
      return { name: name || options.name, entries, layout, notices };
    });
    const many = subjects.length > 1;
    if (context.budget) {
      const costs = subjects.map(({ entries, layout }) =>
        fitCost(layout, new Set(entries.map((entry) => file.dayOf(entry))).size),
      );
      checkCost(sumOfCosts(costs), context.budget, 'fit', 'history');
    }
    const outcomes = await context.runJobs(fitJob, subjects, ({ name, entries, layout }) => ({
      departures: file.departures(entries, { ...layout, capacity }),
      layout,
      options: { name, capacity, referenceFare, closures, specialDates, refund, deniedBoardingCost },
      oneOfMany: many,
    }));

    for (const notice of file.notices) context.notify(notice);
    const result: FitResult = { fitted: [], skipped: [], many };
    for (const [index, outcome] of outcomes.entries()) {
      const { name, notices } = subjects[index];
      if ('reason' in outcome) {
        result.skipped.push({ name, ...outcome });
        context.notify(`Left out the market "${name}": ${outcome.reason}.`);
        continue;
      }
      const assumed = capacity === undefined ? [assumedCapacity(outcome.market.capacity)] : [];
      result.fitted.push({ ...outcome, caveats: [...notices, ...outcome.caveats, ...assumed] });
    }
    if (result.fitted.length === 0)
      throw new InputError(`none of its ${subjects.length} markets can be fitted`, history.source);
    return result;
  },
  answerOf({ fitted, skipped, many }): FitAnswer | ManyFits {
    const markets = fitted.map(({ market, caveats }) => ({ market, caveats }));
    return many ? { markets, skipped } : markets[0];
  },
});
