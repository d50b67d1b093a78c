/** One market's estimate of each parameter, and its variance. */
export interface Moments {
  readonly estimate: Float64Array;
  readonly variances: Float64Array;
}

/** What the variances of a pool allow for. */
export interface PoolErrors {
  /** The correlation of any two markets' errors. */
  correlation: number;
  /** The share of their mean by which the true values really scatter, where that is not the `dissimilarity`. */
  scatter?: number;
}

/**
 * Half of a settled filter's squared error is its lag behind the drift. Markets that stay alike drift alike, so they
 * share that half, and no pool averages it away.
 */
export const SHARED_LAG = 0.5;

/** Below this, a parameter counts as known: it takes nothing from the pool and gives it nothing. */
export const LEAST_VARIANCE = 1e-30;

/** Of the error of a market's mixture: what all markets share, its own, and the noise and the scatter of the others. */
function errorVariances(
  markets: readonly Moments[],
  index: number,
  assumed: number,
  real: number,
  correlation: number,
) {
  let [weights, common, separate] = [0, 0, 0];
  const apart = (variance: number): number => (1 - correlation) * variance + real * real;
  for (const { variances } of markets) {
    if (variances[index] < LEAST_VARIANCE) continue;
    const weight = 1 / (variances[index] + assumed * assumed);
    weights += weight;
    common += weight * Math.sqrt(variances[index]);
    separate += weight * weight * apart(variances[index]);
  }
  return (variance: number, pull: number): number => {
    const weight = 1 / (variance + assumed * assumed);
    const own = 1 - pull + (pull * weight) / weights;
    const shared = (1 - pull) * Math.sqrt(variance) + (pull * common) / weights;
    const others = Math.max(0, separate - weight * weight * apart(variance));
    return (
      correlation * shared * shared +
      (1 - correlation) * own * own * variance +
      (1 - own) * (1 - own) * real * real +
      (pull * pull * others) / (weights * weights)
    );
  };
}

/**
 * Pools the estimates of similar markets in place, parameter by parameter (§6.2). At a `dissimilarity` of 0 each gets
 * the variance-weighted mean. Above it, the true values are taken to scatter by that share of their mean, and each
 * market moves towards the weighted mean only as far as its own variance outweighs that scatter. Without `errors`, the
 * new variances take the markets' errors for independent.
 */
export function poolEstimates(markets: readonly Moments[], dissimilarity = 0, errors?: PoolErrors): void {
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
    const real = ((errors?.scatter ?? dissimilarity) * sum) / markets.length;
    const varianceOf = errors && errorVariances(markets, index, scatter, real, errors.correlation);
    for (const { estimate, variances } of markets) {
      if (variances[index] < LEAST_VARIANCE) continue;
      const pull = variances[index] / (variances[index] + scatter * scatter);
      estimate[index] = (1 - pull) * estimate[index] + (pull * weighted) / weights;
      variances[index] =
        varianceOf?.(variances[index], pull) ?? (1 - pull) * variances[index] + (pull * pull) / weights;
    }
  }
}
