import { z } from 'zod';
import type { Posterior } from '../../engine/analysis/estimate/estimate.js';
import { clusterEstimates, layoutOf } from '../../engine/inference/cluster.js';
import { hybrid } from '../../engine/model/demand/hybrid.js';
import type { Market } from '../../engine/model/market-fields.js';
import type { EstimatorChoice } from '../../engine/parts/choice.js';
import type { Parts } from '../../engine/parts/parts.js';
import { optionError } from '../../engine/support/input-error.js';
import { optionName } from '../../engine/support/option-name.js';
import { option } from '../support/options.js';

export const CLUSTER_OPTION = option(
  z.boolean().default(false),
  'merge the shapes and elasticities of markets whose estimates are alike',
);

/** Past this many, a notice counts the rest of a cluster's markets, and the rest of the clusters. */
const NAMED = 8;

export function checkCluster(
  many: boolean,
  pool: number | undefined,
  choice: EstimatorChoice,
  parts: Parts,
): void {
  if (!many) throw optionError('cluster', 'needs a history with several markets in a market column');
  if (pool !== undefined)
    throw optionError('cluster', `takes the place of ${optionName('pool')}; give one of them`);
  if (!parts.estimators[choice.type].uncertainty)
    throw optionError(
      'cluster',
      `needs an estimator with variances, such as gamma; ${choice.label} has none`,
    );
}

const listed = (items: readonly string[], separator: string): string =>
  items.slice(0, NAMED).join(separator) +
  (items.length > NAMED ? `${separator}and ${items.length - NAMED} more` : '');

/** Merges the posteriors of markets that are alike, in place, and returns a notice that says which. */
export function clusterPosteriors(
  subjects: readonly { name: string; market: Market }[],
  posteriors: readonly Pick<Posterior, 'estimate' | 'sd'>[],
): string {
  const markets = posteriors.map(({ estimate, sd }, index) => {
    const { market } = subjects[index];
    const model = hybrid.create(market);
    return {
      estimate: estimate.slice(),
      variances: sd!.map((value) => value * value),
      model,
      layout: layoutOf(market.sliceEdges, model),
    };
  });
  const merged = clusterEstimates(markets, 'alike').filter(({ length }) => length > 1);
  for (const place of merged.flat()) {
    posteriors[place].estimate.set(markets[place].estimate);
    posteriors[place].sd = markets[place].variances.map(Math.sqrt);
  }
  const clusters = merged.map((places) =>
    listed(
      places.map((place) => subjects[place].name),
      ', ',
    ),
  );
  return merged.length === 0
    ? 'No two markets are alike, so none was merged.'
    : `Merged as alike: ${listed(clusters, '; ')}.`;
}
