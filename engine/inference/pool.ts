/** One market's estimate of each parameter, and its variance. */
export interface Moments {
  readonly estimate: Float64Array;
  readonly variances: Float64Array;
}

/** Below this, a parameter counts as known: it takes nothing from the pool and gives it nothing. */
const LEAST_VARIANCE = 1e-30;

/**
 * Pools the estimates of similar markets in place, parameter by parameter (§6.2). At a `dissimilarity` of 0 each gets
 * the variance-weighted mean. Above it, the true values are taken to scatter by that share of their mean, and each
 * market moves towards the weighted mean only as far as its own variance outweighs that scatter.
 */
export function poolEstimates(markets: readonly Moments[], dissimilarity = 0): void {
  for (let index = 0; index < markets[0].estimate.length; index++) {
    let sum = 0;
    for (const { estimate } of markets) sum += estimate[index];
    const scatter = (dissimilarity * sum) / markets.length;
    let weights = 0;
    let weighted = 0;
    for (const { estimate, variances } of markets) {
      if (variances[index] < LEAST_VARIANCE) continue;
      const weight = 1 / (variances[index] + scatter * scatter);
      weights += weight;
      weighted += weight * estimate[index];
    }
    for (const { estimate, variances } of markets) {
      if (variances[index] < LEAST_VARIANCE) continue;
      const pull = variances[index] / (variances[index] + scatter * scatter);
      estimate[index] = (1 - pull) * estimate[index] + (pull * weighted) / weights;
      variances[index] = (1 - pull) * variances[index] + (pull * pull) / weights;
    }
  }
}
