import type { Estimator } from '../estimator.js';
import type { Belief } from './belief.js';
import { DenseBelief } from './dense.js';

/** The estimator's whole posterior, where it keeps one normal distribution. A user's own estimator has a dense one. */
export const beliefOf = ({ posterior, belief }: Estimator): Belief | undefined =>
  posterior ?? (belief && new DenseBelief(belief));

/** The function that adds P · vector to `out`. Where an estimator knows only its variances, P is diagonal. */
export function multiplierOf(estimator: Estimator): Belief['multiply'] | undefined {
  if (estimator.multiply) return (vector, out) => estimator.multiply!(vector, out);
  if (beliefOf(estimator)) return (vector, out) => beliefOf(estimator)!.multiply(vector, out);
  if (!estimator.variances) return undefined;
  const variances = new Float64Array(estimator.estimate.length);
  return (vector, out) => {
    estimator.variances!(variances);
    for (let index = 0; index < out.length; index++) out[index] += variances[index] * vector[index];
  };
}

/** The posterior variance of gradient · state, or null for an estimator that knows nothing of its error. */
export function varianceAlong(estimator: Estimator, gradient: Float64Array): number | null {
  const multiply = multiplierOf(estimator);
  if (!multiply) return null;
  const product = new Float64Array(gradient.length);
  multiply(gradient, product);
  return Math.max(
    0,
    product.reduce((sum, value, index) => sum + value * gradient[index], 0),
  );
}
