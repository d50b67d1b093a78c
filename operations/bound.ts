import { z } from 'zod';
import { boundHistory } from '../engine/analysis/bound.js';
import { chooseForm, type CovarianceChoice, covarianceSchema } from '../engine/inference/belief/form.js';
import { boundCost } from '../engine/inference/bound/cost.js';
import { hybrid } from '../engine/model/demand/hybrid.js';
import { blockSchema, type Market } from '../engine/model/market-fields.js';
import { checkCost, type Cost } from './support/cost.js';
import { historyBytes, loadHistory } from './support/histories.js';
import { HISTORY, MARKET } from './support/inputs.js';
import { defineOperation } from './support/operation.js';
import { option, SPELLING_OPTIONS } from './support/options.js';

function cost(market: Market, departures: number, covariance: CovarianceChoice): Cost {
  const model = hybrid.create(market);
  const { secondsPerDeparture, startSeconds, bytes } = boundCost(
    chooseForm(covariance, { model, market }, 'history'),
    model,
    market,
  );
  return {
    seconds: startSeconds + departures * secondsPerDeparture,
    bytes: bytes + historyBytes(departures, market),
  };
}

export const boundOperation = defineOperation({
  summary: 'Compute the posterior Cramér-Rao bound for a history',
  inputs: { history: HISTORY, market: MARKET },
  options: {
    covariance: option(
      covarianceSchema.default('auto'),
      'how to keep the covariance; auto is dense for a small market',
      { value: 'form' },
    ),
    ...SPELLING_OPTIONS,
  },
  answerSchema: z.object({ trace: z.number(), sd: blockSchema, steadyStateTrace: z.number().nullable() }),
  async run({ history: file, market }, options, context) {
    const history = await loadHistory(file, market, options, context);
    checkCost(
      cost(market, history.departures.length, options.covariance),
      context.budget,
      'bound',
      'history',
    );
    return boundHistory(history, market, context.backend, {
      covariance: options.covariance,
      progress: context.progress,
    });
  },
  answerOf: (answer) => answer,
});
