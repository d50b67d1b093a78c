import { z } from 'zod';
import type { FitAnswer } from '../../engine/analysis/fit/fit.js';
import { layoutOf } from '../../engine/analysis/fit/layout.js';
import type { HistoryFile } from '../../engine/files/history/history-file.js';
import { InputError } from '../../engine/support/input-error.js';
import { optionName } from '../../engine/support/option-name.js';
import { nameSchema } from '../../engine/support/parse.js';
import { fitCost } from './cost.js';
import { FIT_OPTIONS, readSpecialDates } from './options.js';
import fitJob from '../jobs/fit.js';
import { countDepartures, skipNotice } from '../estimate/described.js';
import type { Context } from '../support/context.js';
import { checkCost, sumOfCosts } from '../support/cost.js';
import { openHistory } from '../support/histories.js';
import { HISTORY } from '../support/inputs.js';
import { defineOperation, type OptionsOf } from '../support/operation.js';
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

const OPTIONS = {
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
};

export type FitSettings = OptionsOf<typeof OPTIONS>;

/** Fits each market of a history with its own settings. Of several, one that cannot be fitted is skipped. */
export async function fitMarkets(
  file: HistoryFile,
  settingsOf: (market: string) => FitSettings,
  context: Context,
): Promise<FitResult> {
  const listed = [...file.markets()];
  const many = listed.length > 1;
  const result: FitResult = { fitted: [], skipped: [], many };
  const subjects = listed.flatMap(([name, entries]) => {
    const settings = settingsOf(name);
    try {
      const specialDates = readSpecialDates(file, settings);
      const { notices, ...layout } = layoutOf(file, { fares: settings.fares, specialDates, entries });
      return {
        settings: { ...settings, name: name || settings.name, specialDates },
        entries,
        layout,
        notices,
      };
    } catch (error) {
      if (!many || !(error instanceof InputError)) throw error;
      result.skipped.push({ name, reason: error.message });
      return [];
    }
  });
  if (context.budget) {
    const costs = subjects.map(({ entries, layout }) => fitCost(layout, countDepartures(file, entries)));
    checkCost(sumOfCosts(costs), context.budget, 'fit', 'history');
  }
  const outcomes = await context.runJobs(fitJob, subjects, ({ settings, entries, layout }) => {
    const { name, capacity, referenceFare, closures, specialDates, refund, deniedBoardingCost } = settings;
    return {
      departures: file.departures(entries, { ...layout, capacity }),
      layout,
      options: { name, capacity, referenceFare, closures, specialDates, refund, deniedBoardingCost },
      oneOfMany: many,
    };
  });

  for (const [index, outcome] of outcomes.entries()) {
    const { settings, notices } = subjects[index];
    if ('reason' in outcome) {
      result.skipped.push({ name: settings.name, ...outcome });
      continue;
    }
    const assumed = settings.capacity === undefined ? [assumedCapacity(outcome.market.capacity)] : [];
    result.fitted.push({ ...outcome, caveats: [...notices, ...outcome.caveats, ...assumed] });
  }
  return result;
}

export const fitOperation = defineOperation({
  summary: 'Calibrate a market from a history',
  inputs: { history: HISTORY },
  options: OPTIONS,
  answerSchema: z.object({
    ...fittedSchema.partial().shape,
    markets: z
      .array(fittedSchema)
      .optional()
      .describe('In place of the fields above, for a history of many markets.'),
    skipped: z.array(z.object({ name: z.string(), reason: z.string() })).optional(),
  }),
  async run({ history }, options, context): Promise<FitResult> {
    const file = await openHistory(history, options, context);
    const result = await fitMarkets(file, () => options, context);
    for (const notice of [...file.notices, ...result.skipped.map(skipNotice)]) context.notify(notice);
    if (result.fitted.length === 0)
      throw new InputError(`none of its ${result.skipped.length} markets can be fitted`, history.source);
    return result;
  },
  answerOf({ fitted, skipped, many }): FitAnswer | ManyFits {
    const markets = fitted.map(({ market, caveats }) => ({ market, caveats }));
    return many ? { markets, skipped } : markets[0];
  },
});
