import type { Estimator } from '../estimator.js';
import type { Belief } from './belief.js';
import { DenseBelief } from './dense.js';

/** The estimator's whole posterior, where it keeps one normal distribution. A user's own estimator has a dense one. */
export const beliefOf = ({ posterior, belief }: Estimator): Belief | undefined =>
  posterior ?? (belief && new DenseBelief(belief));
