/*
 * Pooling the estimates of similar markets (§6.2), parameter by parameter. Market i has the estimate xᵢ with the variance
 * vᵢ, and the true values scatter about their mean with the variance s². Then
 *
 *   wᵢ = 1 / (vᵢ + s²)      centre = Σ wᵢ xᵢ / Σ wᵢ      pooled xᵢ = xᵢ + vᵢ wᵢ (centre − xᵢ)
 *
 * which is the best linear prediction of a random-effects model. cluster.ts finds the markets and s, and then calls this.
 */

/** One market's estimate of each parameter, and its variance. */
export interface Moments {
  readonly estimate: Float64Array;
  readonly variances: Float64Array;
}

/** What the new variances allow for. */
export interface PoolErrors {
  /** The correlation of any two markets' errors. */
  correlation?: number;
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

/** Pools in place. `dissimilarity` is s over the parameter's mean: at 0, every market gets the centre. */
export function poolEstimates(
  markets: readonly Moments[],
  dissimilarity = 0,
  { correlation = 0, scatter = dissimilarity }: PoolErrors = {},
): void {
  for (let index = 0; index < markets[0].estimate.length; index++) {
    let sum = 0;
    for (const { estimate } of markets) sum += estimate[index];
    const [assumed, real] = [(dissimilarity * sum) / markets.length, (scatter * sum) / markets.length];
    // What a market adds to the centre's error on its own: the error that it does not share, and its true distance.
    const apart = (variance: number): number => (1 - correlation) * variance + real * real;
    let [weights, weighted, common, separate] = [0, 0, 0, 0];
    for (const { estimate, variances } of markets) {
      if (variances[index] < LEAST_VARIANCE) continue;
      const weight = 1 / (variances[index] + assumed * assumed);
      weights += weight;
      weighted += weight * estimate[index];
      common += weight * Math.sqrt(variances[index]);
      separate += weight * weight * apart(variances[index]);
    }
    for (const { estimate, variances } of markets) {
      const variance = variances[index];
      if (variance < LEAST_VARIANCE) continue;
      const weight = 1 / (variance + assumed * assumed);
      const pull = variance / (variance + assumed * assumed);
      const ownShare = 1 - pull + (pull * weight) / weights;
      const sharedSd = (1 - pull) * Math.sqrt(variance) + (pull * common) / weights;
      const others = Math.max(0, separate - weight * weight * apart(variance));
      estimate[index] = (1 - pull) * estimate[index] + (pull * weighted) / weights;
      // The error that all share, the market's own, its true distance from the others, and what they bring.
      variances[index] =
        correlation * sharedSd * sharedSd +
        (1 - correlation) * ownShare * ownShare * variance +
        (1 - ownShare) * (1 - ownShare) * real * real +
        (pull * pull * others) / (weights * weights);
    }
  }
}
