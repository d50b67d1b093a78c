import { z } from 'zod';
import type { Plan } from '../../kernels/flights.js';
import type { ControlDefinition } from '../control/control.js';
import type { PolicyDefinition } from '../control/exploration/policy.js';
import type { Demand } from '../model/demand/demand.js';
import { parseWith } from '../support/parse.js';
import { blaming, faultOf, functionSchema } from './blame.js';

const controlSchema = z.object({ create: functionSchema('the control') });
const policySchema = z.object({ create: functionSchema('the policy'), exploration: z.number().min(0) });

/** What the kernels could not sell by. */
function planFault(plan: Plan, { model, market }: Demand): string | undefined {
  const cells = model.slices * model.classes;
  const lengths = {
    marginalFares: cells,
    marginalDemand: cells,
    bidPrices: model.slices * (plan.limit ?? market.capacity),
  };
  for (const [field, length] of Object.entries(lengths) as [keyof typeof lengths, number][]) {
    const values = plan[field];
    if (field === 'bidPrices' && values === null) continue;
    if (!(values instanceof Float64Array) || values.length < length)
      return `plan.${field} must be a Float64Array of ${length} numbers${field === 'bidPrices' ? ', or null' : ''}`;
    const wrong = values.findIndex(Number.isNaN);
    if (wrong >= 0) return `plan.${field}[${wrong}] is NaN`;
  }
  return undefined;
}

/** Checks what a user gave as the control `name`, and stops an unusable plan before it is sold under. */
export function adoptControl(name: string, own: ControlDefinition): ControlDefinition {
  parseWith(controlSchema, own, name);
  return {
    ignoresBonus: own.ignoresBonus,
    secondsPerDeparture: own.secondsPerDeparture?.bind(own),
    create(demand) {
      const control = blaming(name, 'create', () => own.create(demand))();
      if (!control?.plan || typeof control.optimize !== 'function')
        throw faultOf(name, 'create must return an object with "plan" and "optimize"');
      const { plan } = control;
      const optimize = blaming(name, 'optimize', control.optimize.bind(control));
      return {
        plan,
        optimize(state, bonus) {
          optimize(state, bonus);
          const fault =
            control.plan === plan ? planFault(plan, demand) : 'plan must be the same object, filled anew';
          if (fault) throw faultOf(name, `after optimize, ${fault}`);
        },
      };
    },
  };
}

export function adoptPolicy(name: string, own: PolicyDefinition): PolicyDefinition {
  parseWith(policySchema, own, name);
  return own;
}
