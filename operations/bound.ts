import { z } from 'zod';
import { boundHistory } from '../engine/analysis/bound.js';
import { denseCost } from '../engine/inference/estimator.js';
import { hybrid } from '../engine/model/demand/hybrid.js';
import { blockSchema, type Market } from '../engine/model/market-fields.js';
import { checkCost, type Cost } from './support/cost.js';
import { historyBytes, loadHistory } from './support/histories.js';
import { HISTORY, MARKET } from './support/inputs.js';
import { defineOperation } from './support/operation.js';
import { SPELLING_OPTIONS } from './support/options.js';

function cost(market: Market, departures: number): Cost {
  const { secondsPerDeparture, bytes } = denseCost(hybrid.create(market));
  return { seconds: departures * secondsPerDeparture, bytes: 3 * bytes + historyBytes(departures, market) };
}

export const boundOperation = defineOperation({
  summary: 'Compute the posterior Cramér-Rao bound for a history',
  inputs: { history: HISTORY, market: MARKET },
  options: SPELLING_OPTIONS,
  answerSchema: z.object({ trace: z.number(), sd: blockSchema, steadyStateTrace: z.number().nullable() }),
  async run({ history: file, market }, options, context) {
    const history = await loadHistory(file, market, options, context);
    checkCost(cost(market, history.departures.length), context.budget, 'bound', 'history');
    return boundHistory(history, market, context.backend);
  },
  answerOf: (answer) => answer,
});
