/*
 * `pool` and `cluster` both move each market's estimate towards those of similar markets (engine/inference/pool.ts).
 * With `pool` the user says that all are similar, and how much. `cluster` finds out, and leaves each market its size.
 */
import { z } from 'zod';
import type { Posterior } from '../../engine/analysis/estimate/estimate.js';
import { clusterEstimates, layoutOf } from '../../engine/inference/cluster.js';
import { poolEstimates } from '../../engine/inference/pool.js';
import { hybrid } from '../../engine/model/demand/hybrid.js';
import type { Market } from '../../engine/model/market-fields.js';
import { dissimilaritySchema, type EstimatorChoice } from '../../engine/parts/choice.js';
import { lackOfVariances } from '../../engine/parts/choice-checks.js';
import type { Parts } from '../../engine/parts/parts.js';
import { optionError } from '../../engine/support/input-error.js';
import { optionName } from '../../engine/support/option-name.js';
import { option } from '../support/options.js';
import type { Subject } from './subjects.js';

export const MERGING_OPTIONS = {
  pool: option(dissimilaritySchema.optional(), 'pool many markets whose true demands differ by this share', {
    value: 'dissimilarity',
  }),
  cluster: option(
    z.boolean().default(false),
    'merge the shapes and elasticities of markets whose estimates are alike',
  ),
};

interface Merging {
  pool?: number;
  cluster: boolean;
}

/** The option that asks for merging, if any does. */
export const mergingOption = ({ pool, cluster }: Merging): keyof Merging | undefined =>
  cluster ? 'cluster' : pool === undefined ? undefined : 'pool';

const shapeOf = ({ classes, sliceEdges, referenceFare }: Market): string =>
  String([classes.length, referenceFare, sliceEdges]);

export function checkMerging(
  merging: Merging,
  subjects: readonly Subject[],
  many: boolean,
  choice: EstimatorChoice,
  parts: Parts,
): void {
  const name = mergingOption(merging);
  if (!name) return;
  if (!many) throw optionError(name, 'needs a history with several markets in a market column');
  if (merging.cluster && merging.pool !== undefined)
    throw optionError(name, `takes the place of ${optionName('pool')}; give one of them`);
  const lack = lackOfVariances(choice, parts);
  if (lack) throw optionError(name, lack);
  const other =
    name === 'pool' && subjects.find(({ market }) => shapeOf(market) !== shapeOf(subjects[0].market));
  if (other)
    throw optionError(
      name,
      `needs the same slices, number of classes and referenceFare throughout; "${other.name}" differs from "${subjects[0].name}"`,
    );
}

/** Past this many, a notice counts the rest of a cluster's markets, and the rest of the clusters. */
const NAMED = 8;

const listed = (items: readonly string[], separator: string): string =>
  items.slice(0, NAMED).join(separator) +
  (items.length > NAMED ? `${separator}and ${items.length - NAMED} more` : '');

function describeClusters(clusters: readonly number[][], subjects: readonly Subject[]): string {
  const names = clusters.map((places) =>
    listed(
      places.map((place) => subjects[place].name),
      ', ',
    ),
  );
  return names.length === 0
    ? 'No two markets are alike, so none was merged.'
    : `Merged as alike: ${listed(names, '; ')}.`;
}

/** Merges the posteriors in place. A market that is like no other keeps its own. */
export function mergePosteriors(
  merging: Merging,
  subjects: readonly Subject[],
  posteriors: readonly Posterior[],
  notify: (notice: string) => void,
): void {
  if (!mergingOption(merging)) return;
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
  let groups = [[...markets.keys()]];
  if (merging.cluster) {
    groups = clusterEstimates(markets, 'alike').filter(({ length }) => length > 1);
    notify(describeClusters(groups, subjects));
  } else poolEstimates(markets, merging.pool);
  for (const place of groups.flat()) {
    posteriors[place].estimate.set(markets[place].estimate);
    posteriors[place].sd = markets[place].variances.map(Math.sqrt);
  }
}
