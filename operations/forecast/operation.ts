import { z } from 'zod';
import { dayLabel } from '../../engine/files/dates.js';
import type { HistoryFile } from '../../engine/files/history/history-file.js';
import { InputError } from '../../engine/support/input-error.js';
import { optionName } from '../../engine/support/option-name.js';
import { oneOf } from '../../engine/support/parse.js';
import { countDepartures, daySpan, describeMarkets, skipNotice } from '../estimate/described.js';
import { notifyByMarket } from '../estimate/notices.js';
import { FORECAST_EXTRAS, forecastAnswerOf, forecastAnswerSchema, type ForecastResult } from './answer.js';
import { forecastCost } from './cost.js';
import forecastJob from '../jobs/forecast.js';
import type { Context } from '../support/context.js';
import { checkCost, sumOfCosts } from '../support/cost.js';
import { openHistory } from '../support/histories.js';
import { type GivenMarkets, HISTORY, MARKETS } from '../support/inputs.js';
import { defineOperation, type OptionsOf } from '../support/operation.js';
import {
  chooseEstimator,
  ESTIMATOR_HELP,
  givenEstimator,
  option,
  SPELLING_OPTIONS,
} from '../support/options.js';

const NOTHING_ON_SALE = `No departure of the history is on sale, so there is nothing to forecast. Import the bookings with ${optionName('asOf')}, the day of the export.`;

const OPTIONS = {
  ...SPELLING_OPTIONS,
  estimator: option(givenEstimator.default('blend'), ESTIMATOR_HELP, { value: 'estimator' }),
  include: option(
    z.array(oneOf('part of an answer', FORECAST_EXTRAS)).default([]),
    'further parts of the answer',
  ),
};

export type ForecastSettings = OptionsOf<typeof OPTIONS>;

/** Forecasts each market of a history with its own settings. Those of the empty name hold for all. */
export async function forecastMarkets(
  file: HistoryFile,
  markets: GivenMarkets,
  settingsOf: (market: string) => ForecastSettings,
  context: Context,
): Promise<ForecastResult> {
  const listed = [];
  for (const [name, entries] of file.markets())
    listed.push({ name, entries, choice: await chooseEstimator(settingsOf(name).estimator, context.parts) });
  const { subjects, skipped } = await describeMarkets(listed, file, markets);
  const many = subjects.length > 1 || markets.oneForEach;
  const { include } = settingsOf('');
  if (many && include.includes('report'))
    throw new InputError('A report draws one market; give it a history and a market file of one');
  if (context.budget) {
    const costs = subjects.map(({ market, entries, choice }) =>
      forecastCost(market, choice, countDepartures(file, entries), daySpan(file), context.parts),
    );
    checkCost(sumOfCosts(costs), context.budget, 'forecast', 'estimator');
  }

  const lastDay = file.days.values.reduce((last, day) => (day > last ? day : last), -Infinity);
  const asOf = file.asOf ?? { day: lastDay, label: dayLabel(lastDay, file.days.dated) };
  const outcomes = await context.runJobs(forecastJob, subjects, ({ market, entries, choice }) => ({
    market,
    choice,
    departures: file.departures(entries, market),
    asOf,
    curves: include.includes('curves') || include.includes('report'),
  }));
  if (lastDay <= asOf.day) context.notify(NOTHING_ON_SALE);
  const forecasts = subjects.map(({ name, market }, index) => {
    const { notices, ...forecast } = outcomes[index];
    return { name, market, forecast, notices };
  });
  return { choice: subjects[0].choice, markets: forecasts, skipped, many };
}

export const forecastOperation = defineOperation({
  summary: 'Forecast the departures on sale, with their bid prices',
  inputs: { history: HISTORY, market: MARKETS },
  options: OPTIONS,
  answerSchema: forecastAnswerSchema,
  async run({ history, market: markets }, options, context): Promise<ForecastResult> {
    const { include } = options;
    const file = await openHistory(history, options, context);
    const result = await forecastMarkets(file, markets, () => options, context);
    for (const notice of [...file.notices, ...result.skipped.map(skipNotice)]) context.notify(notice);
    notifyByMarket(result.markets, context.notify);
    if (!include.includes('report')) return result;
    const { forecastReport } = await import('../../experiments/report/forecast-report.js');
    const [{ forecast, market }] = result.markets;
    const report = forecastReport(forecast, market, result.choice.label);
    if (!include.includes('curves')) for (const departure of forecast.departures) delete departure.curve;
    return { ...result, report };
  },
  answerOf: forecastAnswerOf,
});
