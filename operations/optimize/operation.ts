import { z } from 'zod';
import { optionError } from '../../engine/support/input-error.js';
import { optionName } from '../../engine/support/option-name.js';
import { NETWORK } from '../network/input.js';
import {
  NETWORK_OPTIONS,
  type NetworkAnswer,
  networkAnswerSchema,
  refuseNetworkOptions,
  runNetwork,
} from '../network/optimize.js';
import { planSchema } from './answer.js';
import { MARKET_OPTIONS, type MarketPlan, planMarket } from './market.js';
import { MARKET } from '../support/inputs.js';
import { defineOperation } from '../support/operation.js';

export const optimizeOperation = defineOperation({
  summary: 'Compute bid prices for a market or a network',
  inputs: { market: { ...MARKET, optional: true }, network: NETWORK },
  options: { ...MARKET_OPTIONS, ...NETWORK_OPTIONS },
  answerSchema: z.object({ ...planSchema.partial().shape, ...networkAnswerSchema.partial().shape }),
  async run({ market, network }, options, context): Promise<MarketPlan | NetworkAnswer> {
    if (market && network)
      throw optionError('network', `takes the place of ${optionName('market')}; give one of them`);
    if (market) {
      refuseNetworkOptions(options);
      return planMarket(market, options, context);
    }
    if (!network) throw optionError('market', `is missing; give it, or ${optionName('network')}`);
    if (options.date !== undefined)
      throw optionError('date', 'is for a market; a network is planned for an average day');
    return runNetwork(network, options, context);
  },
  answerOf: (answer) => answer,
});
