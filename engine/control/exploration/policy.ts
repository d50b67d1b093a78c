import type { Gaussian } from '../../../kernels/gaussian.js';
import type { RandomKey } from '../../../kernels/random.js';
import type { Belief } from '../../inference/belief/belief.js';
import type { Form } from '../../inference/belief/form.js';
import type { DemandModel } from '../../model/demand/demand-model.js';
import type { Demand } from '../../model/demand/demand.js';

/** Learning on purpose (§3.1.4): what a control plans for, in place of the estimate as it stands. */
export interface Policy {
  /** The state to plan for. The next call may overwrite it. */
  decide(departure: number): Float64Array;
  /** What `decide` adds to the revenue of each offer, [slice][class]. */
  readonly bonus?: Float64Array;
}

export interface PolicyContext {
  readonly demand: Demand;
  /** The estimator's belief before the departure, in whichever form it is kept. */
  readonly posterior: Belief;
  /** The same as a mean and a dense covariance. Of a low-rank belief, that is a copy which takes n² time a departure. */
  readonly belief: Gaussian;
  /** How hard to explore. At 0 a policy is greedy. */
  readonly exploration: number;
  /** For its own random numbers. */
  readonly key: RandomKey;
}

/**
 * A way to depart from the best known plan, in order to learn.
 *
 * @example
 * const hopeful: PolicyDefinition = {
 *   exploration: 0.1,
 *   create: ({ posterior, exploration }) => ({ decide: () => posterior.mean.map((x) => (1 + exploration) * x) }),
 * };
 */
export interface PolicyDefinition {
  /** Where a study gives none. */
  readonly exploration: number;
  readonly hasBonus?: boolean;
  create(context: PolicyContext): Policy;
  /** Left out when it is small beside the loop's own. */
  secondsPerDeparture?(model: DemandModel, form?: Form): number;
}
