import type { Workspace } from '../../../kernels/backend.js';
import type { Gaussian } from '../../../kernels/gaussian.js';
import { DenseBelief } from '../../inference/belief/dense.js';
import { InputError } from '../../support/input-error.js';
import { LIMITS } from '../../support/limits.js';
import type { Policy, PolicyContext, PolicyDefinition } from './policy.js';

/** Creates a policy. One that asks for the dense `belief` of a low-rank estimator gets a copy, renewed for each decision. */
export function createPolicy(
  definition: PolicyDefinition,
  context: Omit<PolicyContext, 'belief'>,
  workspace: Workspace,
): Policy {
  const { posterior } = context;
  if (posterior instanceof DenseBelief) return definition.create({ ...context, belief: posterior.gaussian });
  let copy: DenseBelief | undefined;
  const policy = definition.create({
    ...context,
    get belief(): Gaussian {
      if (posterior.size > LIMITS.denseParameters)
        throw new InputError([
          {
            field: 'policy',
            message: `reads a dense belief, which takes at most ${LIMITS.denseParameters} parameters`,
          },
        ]);
      return (copy ??= new DenseBelief(workspace.createGaussian(posterior.size)).copy(posterior)).gaussian;
    },
  });
  return {
    get bonus() {
      return policy.bonus;
    },
    decide(departure) {
      copy?.copy(posterior);
      return policy.decide(departure);
    },
  };
}
