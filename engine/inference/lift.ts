import type { DemandModel } from '../model/demand/demand-model.js';

/** Overwrites `variances` with the estimate, each demand and volume raised to at least its standard deviation. */
export function liftToSd(
  { size, levelSize }: DemandModel,
  estimate: Float64Array,
  variances: Float64Array,
): void {
  for (let index = 0; index < size; index++)
    variances[index] =
      index < levelSize ? Math.max(estimate[index], Math.sqrt(variances[index])) : estimate[index];
}
