import type { ParameterGroup } from '../../model/demand/demand-model.js';
import type { Estimator, ParticleHealth } from '../estimator.js';

/*
 * Every resampling loses particles, until all descend from a few and the cloud is far narrower than the posterior.
 * The effective sample size does not show that, because resampling resets it. The cloud's variance does.
 */

/** Below this share of the variance that is due, a 95% interval holds the truth less than four times in five. */
const LEAST_SPREAD = 0.4;

export const COLLAPSED =
  'the particles have collapsed onto a few values, so the intervals are far too narrow and the estimate is noisy. ' +
  'Use more particles, give pf a jitter of 0.9, or take ukf or gamma';

export interface CloudHealth extends ParticleHealth {
  /** The cloud's variance as a share of what is due: about 1 or more while it is sound. */
  spread(): number;
}

/** The median share of the variance that is due, in the group of parameters where that is least. */
export function spreadOf(
  groups: readonly ParameterGroup[],
  variance: Float64Array,
  due: Float64Array,
): number {
  const medians = groups.map(({ start, end }) => {
    const shares: number[] = [];
    for (let index = start; index < end; index++)
      if (due[index] > 0) shares.push(variance[index] / due[index]);
    return shares.sort((a, b) => a - b).at(shares.length >> 1) ?? Infinity;
  });
  return Math.min(...medians);
}

/** What to tell a user whose particle filter has collapsed by now; null for a sound one, and for any other estimator. */
export function collapseWarning({ health }: Pick<Estimator, 'health'>): string | null {
  const { spread }: Partial<CloudHealth> = health ?? {};
  return typeof spread === 'function' && spread() < LEAST_SPREAD ? COLLAPSED : null;
}
