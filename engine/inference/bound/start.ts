import type { Demand } from '../../model/demand/demand.js';
import { InputError } from '../../support/input-error.js';
import { chooseForm, type CovarianceChoice, type Form } from '../belief/form.js';
import { diagonalUncertainty, type Uncertainty } from '../belief/uncertainty.js';
import { steadyState } from './steady-state.js';

export const NEEDS_PRIOR =
  'is needed: the offers of this market cannot identify every drifting parameter, so it has no steady state to start from';

function fromPriorSd({ priorSd, market }: Demand, form: Form): Uncertainty {
  if (priorSd) return diagonalUncertainty(priorSd, form);
  throw new InputError([{ field: 'priorSd', message: NEEDS_PRIOR }], `market ${market.name}`);
}

/** A simulation starts from the steady state, and from `priorSd` only where there is none. */
export function simulationStart(demand: Demand, covariance: CovarianceChoice = 'auto'): Uncertainty {
  const form = chooseForm(covariance, demand, 'study');
  return steadyState(demand, form) ?? fromPriorSd(demand, form);
}

/** A recorded history starts from `priorSd`, and from the steady state only without one. */
export function historyStart(demand: Demand, covariance: CovarianceChoice = 'auto'): Uncertainty {
  const form = chooseForm(covariance, demand, 'history');
  return demand.priorSd ? fromPriorSd(demand, form) : simulationStart(demand, form);
}

/** The bound does not count the floor as information (§3.2), so it stops being one where an error can reach the floor. */
export function floorWarning(demand: Demand, start: Uncertainty): string | null {
  const { state, market } = demand;
  const near = state.filter((value, index) => Math.sqrt(start.at(index, index)) > value / 2).length;
  if (near === 0) return null;
  return (
    `market ${market.name}: ${near} of ${state.length} parameters have a standard deviation above half their value, ` +
    'so efficiency may pass 1. A smaller driftSd avoids that.'
  );
}
