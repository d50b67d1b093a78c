import { optionError } from '../../engine/support/input-error.js';
import { optionName } from '../../engine/support/option-name.js';
import { skipNotice } from '../estimate/described.js';
import { notifyByMarket } from '../estimate/notices.js';
import { marketsOfNetwork } from '../network/estimate.js';
import { NETWORK, openNetwork } from '../network/input.js';
import { openHistory } from '../support/histories.js';
import { HISTORY, MARKETS } from '../support/inputs.js';
import { defineOperation } from '../support/operation.js';
import { forecastAnswerOf, forecastAnswerSchema, type ForecastResult } from './answer.js';
import { forecastMarkets } from './markets.js';
import { FORECAST_OPTIONS } from './options.js';

export { forecastMarkets };
export type { ForecastSettings } from './options.js';

export const forecastOperation = defineOperation({
  summary: 'Forecast the departures on sale, with their booking limits and bid prices',
  inputs: {
    history: HISTORY,
    market: { ...MARKETS, optional: true },
    network: {
      ...NETWORK,
      description:
        'A network file, whose legs the markets share. Beside `market`, its trips need only their names and legs.',
    },
    overrides: {
      kind: 'file',
      optional: true,
      description:
        'A table of from, to, perhaps market, and any of demand_factor, capacity and lowest_class.',
    },
  },
  options: FORECAST_OPTIONS,
  answerSchema: forecastAnswerSchema,
  async run({ history, market: given, network, overrides }, options, context): Promise<ForecastResult> {
    const { include } = options;
    if (!given && !network) throw optionError('market', `is missing; give it, or ${optionName('network')}`);
    const opened = given ? undefined : await openNetwork(network!);
    const file = await openHistory(history, options, context);
    const settings = { ...options, overrides, network };
    const result = await forecastMarkets(file, given ?? marketsOfNetwork(opened!), () => settings, context, {
      network: opened,
    });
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
