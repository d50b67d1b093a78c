import { information } from '../control/exploration/information-gain.js';
import type { PolicyDefinition } from '../control/exploration/policy.js';
import { thompson } from '../control/exploration/thompson.js';

/** The policies that explore. An estimator without one is greedy: it plans for its estimate. */
export const policies: Readonly<Record<string, PolicyDefinition>> = {
  thompson,
  information,
};
