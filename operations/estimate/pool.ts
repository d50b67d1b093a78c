import type { Posterior } from '../../engine/analysis/estimate/estimate.js';
import { poolEstimates } from '../../engine/inference/pool.js';
import type { Market } from '../../engine/model/market-fields.js';
import type { EstimatorChoice } from '../../engine/parts/choice.js';
import type { Parts } from '../../engine/parts/parts.js';
import { optionError } from '../../engine/support/input-error.js';
import type { Subject } from './subjects.js';

const shapeOf = ({ classes, sliceEdges, referenceFare }: Market): string =>
  String([classes.length, referenceFare, sliceEdges]);

export function checkPool(subjects: readonly Subject[], choice: EstimatorChoice, parts: Parts): void {
  if (!parts.estimators[choice.type].uncertainty)
    throw optionError('pool', `needs an estimator with variances, such as gamma; ${choice.label} has none`);
  const other = subjects.find(({ market }) => shapeOf(market) !== shapeOf(subjects[0].market));
  if (other)
    throw optionError(
      'pool',
      `needs the same slices, number of classes and referenceFare throughout; "${other.name}" differs from "${subjects[0].name}"`,
    );
}

export function poolPosteriors(posteriors: readonly Posterior[], dissimilarity: number): void {
  const moments = posteriors.map(({ estimate, sd }) => ({
    estimate,
    variances: sd!.map((value) => value * value),
  }));
  poolEstimates(moments, dissimilarity);
  posteriors.forEach((posterior, index) => (posterior.sd = moments[index].variances.map(Math.sqrt)));
}
