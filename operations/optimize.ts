import { z } from 'zod';
import { optimizeMarket } from '../engine/control/optimize.js';
import { MARKET } from './support/inputs.js';
import { defineOperation } from './support/operation.js';

export const optimizeOperation = defineOperation({
  summary: 'Compute bid prices for a market',
  inputs: { market: MARKET },
  options: {},
  answerSchema: z.object({
    expectedRevenue: z.number(),
    bidPrices: z.array(z.array(z.number())),
    transformedFares: z.array(z.array(z.number().nullable())),
  }),
  run: ({ market }, _options, context) => optimizeMarket(market, context.backend),
  answerOf: (answer) => answer,
});
