import { planSchema } from './optimize/answer.js';
import { MARKET_OPTIONS, planMarket } from './optimize/market.js';
import { MARKET } from './support/inputs.js';
import { defineOperation } from './support/operation.js';

export const optimizeOperation = defineOperation({
  summary: 'Compute bid prices for a market',
  inputs: { market: MARKET },
  options: MARKET_OPTIONS,
  answerSchema: planSchema,
  run: ({ market }, options, context) => planMarket(market, options, context),
  answerOf: (answer) => answer,
});
