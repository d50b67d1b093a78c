import { z } from 'zod';
import { isOnSale } from '../../engine/analysis/estimate/on-sale.js';
import type { FitAnswer } from '../../engine/analysis/fit/fit.js';
import { layoutOf } from '../../engine/analysis/fit/layout.js';
import { type BookingCurve, bookingCurve } from '../../engine/analysis/fit/new-route.js';
import type { Departure } from '../../engine/files/history/history.js';
import type { HistoryFile } from '../../engine/files/history/history-file.js';
import { InputError } from '../../engine/support/input-error.js';
import { optionIn } from '../../engine/support/option-name.js';
import { nameSchema } from '../../engine/support/parse.js';
import { fitCost } from './cost.js';
import { EVENTS, eventsFor } from './events.js';
import { FIT_OPTIONS, readSpecialDates } from './options.js';
import fitJob, { type FitJob } from '../jobs/fit.js';
import { countDepartures, skipNotice } from '../estimate/described.js';
import type { Context } from '../support/context.js';
import { checkCost, sumOfCosts } from '../support/cost.js';
import { openHistory } from '../support/histories.js';
import { type GivenFile, HISTORY } from '../support/inputs.js';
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

/** A market keeps what its history could not tell, without the sentences on options, which each front spells in its own way. */
const withoutAdvice = (caveat: string): string =>
  caveat
    .split(/(?<=\.) /)
    .filter((sentence, index) => index === 0 || !optionIn(sentence))
    .join(' ')
    .slice(0, 2000);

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

export type FitSettings = OptionsOf<typeof OPTIONS> & { events?: GivenFile };

/** One market of the history. */
interface Subject extends Pick<FitJob, 'layout' | 'options'> {
  entries: number[];
  notices: string[];
}

/** Fits each market of a history with its own settings. Of several, one that cannot be fitted is skipped. */
export async function fitMarkets(
  file: HistoryFile,
  settingsOf: (market: string) => FitSettings,
  context: Context,
): Promise<FitResult> {
  const listed = [...file.markets()];
  const many = listed.length > 1;
  const result: FitResult = { fitted: [], skipped: [], many };
  const subjects: Subject[] = [];
  for (const [name, entries] of listed) {
    const settings = settingsOf(name);
    // A fault in the events is no fault of one market, and stops them all.
    const events = await eventsFor(name, file, settings);
    try {
      const specialDates = readSpecialDates(file, settings);
      const { notices, ...layout } = layoutOf(file, { fares: settings.fares, specialDates, entries });
      const { capacity, referenceFare, closures, refund, deniedBoardingCost } = settings;
      const terms = { capacity, referenceFare, closures, refund, deniedBoardingCost };
      const options = { ...terms, name: name || settings.name, specialDates, events };
      subjects.push({ entries, layout, options, notices });
    } catch (error) {
      if (!many || !(error instanceof InputError)) throw error;
      result.skipped.push({ name, reason: error.message });
    }
  }
  if (context.budget) {
    const costs = subjects.map(({ entries, layout }) => fitCost(layout, countDepartures(file, entries)));
    checkCost(sumOfCosts(costs), context.budget, 'fit', 'history');
  }
  const departuresOf = ({ entries, layout, options }: Subject): readonly Departure[] =>
    file.departures(entries, { ...layout, capacity: options.capacity });
  let curves: BookingCurve[] | undefined;
  const outcomes = await context.runJobs(fitJob, subjects, (subject) => {
    const departures = departuresOf(subject);
    const isNew = departures.every(isOnSale);
    if (isNew) curves ??= subjects.flatMap((each) => bookingCurve(departuresOf(each), each.layout) ?? []);
    const options = { ...subject.options, ...(isNew && { curves }) };
    return { departures, layout: subject.layout, options, oneOfMany: many };
  });

  for (const [index, outcome] of outcomes.entries()) {
    const { options, notices } = subjects[index];
    if ('reason' in outcome) {
      result.skipped.push({ name: options.name, ...outcome });
      continue;
    }
    const caveats = [...notices, ...outcome.caveats];
    const market = { ...outcome.market, ...(caveats.length > 0 && { caveats: caveats.map(withoutAdvice) }) };
    result.fitted.push({ ...outcome, market, caveats });
  }
  return result;
}

export const fitOperation = defineOperation({
  summary: 'Calibrate a market from a history',
  inputs: { history: HISTORY, events: EVENTS },
  options: OPTIONS,
  answerSchema: z.object({
    ...fittedSchema.partial().shape,
    markets: z
      .array(fittedSchema)
      .optional()
      .describe('In place of the fields above, for a history of many markets.'),
    skipped: z.array(z.object({ name: z.string(), reason: z.string() })).optional(),
  }),
  async run({ history, events }, options, context): Promise<FitResult> {
    const file = await openHistory(history, options, context);
    const result = await fitMarkets(file, () => ({ ...options, events }), context);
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
