import { type Block, scaleBlock, toBlock } from '../../model/block.js';
import { createDrift, totalSd } from '../../model/drift.js';
import { anchorWeights, sliceElasticity } from '../../model/elasticity.js';
import { expectedCustomers } from '../../model/customers.js';
import { widestElasticitySd, widestLevelSd } from '../../model/market-checks.js';
import type { Market } from '../../model/market-fields.js';
import { parseMarket } from '../../model/market.js';
import { LIMITS } from '../../support/limits.js';
import { answerOf, type Posterior } from './estimate.js';
import { SalesRecord } from './sales-record.js';

/** Estimated elasticities can curve below 0 between their anchors. This draws them towards their mean until they do not. */
function fallingDemand({ demand, sliceEdges }: Market): Block {
  const weights = anchorWeights(sliceEdges);
  const least = Math.min(
    ...demand.volume.map((_, slice) => sliceElasticity(weights, demand.elasticity, slice)),
  );
  const mean = demand.elasticity.reduce((sum, value) => sum + value) / 3;
  const margin = mean / 100;
  if (least >= margin) return demand;
  const kept = (mean - margin) / (mean - least);
  return { ...demand, elasticity: demand.elasticity.map((value) => mean + kept * (value - mean)) };
}

/** An estimator that has run wild can find an elasticity at which the lowest fare would bring customers without end. */
function boundedDemand(market: Market): Block {
  let { demand } = market;
  for (
    let halvings = 0;
    halvings < 64 && expectedCustomers({ ...market, demand }) > LIMITS.customers;
    halvings++
  )
    demand = scaleBlock(demand, 1, 1 / 2);
  return demand;
}

const atMost = (values: number[], most: number): number[] =>
  values.map((value) => Math.min(0.99 * most, value));

/** A market whose figures were learnt from a history, brought within what a market may state. */
export function admissible(market: Market): Market {
  const { demand, driftSd, priorSd } = market;
  const widest = widestElasticitySd(market);
  const widestIndependent = widestLevelSd(demand.independent);
  return {
    ...market,
    demand: boundedDemand({ ...market, demand: fallingDemand(market) }),
    driftSd: { ...driftSd, elasticity: atMost(driftSd.elasticity, widest) },
    priorSd: priorSd && {
      independent: priorSd.independent.map((row) => atMost(row, widestIndependent)),
      volume: atMost(priorSd.volume, widestLevelSd(demand.volume)),
      elasticity: atMost(priorSd.elasticity, widest),
    },
  };
}

/**
 * The market as it stands after a history: the estimate is its demand, and the estimator's own uncertainty its prior.
 * With the `values` of a `SalesRecord` it has the recent offers too, and the fares in force.
 */
export function updatedMarket(
  market: Market,
  posterior: Pick<Posterior, 'estimate' | 'sd' | 'cancellation'> & { record?: Float64Array },
): Market {
  const record = new SalesRecord(market, posterior.record);
  const { recorded } = record;
  const { classes, sliceEdges } = market;
  // `systematicSd` stays a field of its own, and would count twice if the prior held it too.
  const { estimate, sd } = answerOf(posterior, { ...market, systematicSd: undefined });
  // Proportional drift is stated at the demand, so it moves with it.
  const driftSd = toBlock(
    totalSd(createDrift(market).at(posterior.estimate)),
    sliceEdges.length - 1,
    classes.length,
  );
  const updated = {
    ...market,
    classes: record.classes,
    ...(recorded && { recorded }),
    ...(market.cancellation && { cancellation: { ...market.cancellation, ...posterior.cancellation } }),
    demand: estimate,
    priorSd: sd ?? market.priorSd,
    ...(market.proportionalDrift && { driftSd }),
  };
  return parseMarket(admissible(updated), 'the updated market');
}
