import type { DemandModel } from '../../model/demand/demand-model.js';
import type { Market } from '../../model/market-fields.js';
import { optionError } from '../../support/input-error.js';
import { LIMITS } from '../../support/limits.js';
import { oneOf } from '../../support/parse.js';

/** How a covariance is kept. */
export type Form = 'dense' | 'low-rank';
export type CovarianceChoice = Form | 'auto';

export const covarianceSchema = oneOf('covariance', ['auto', 'dense', 'low-rank']);
/** An estimator's own option. Its `auto` follows the study or the history. */
export const covarianceOption = covarianceSchema.default('auto');

/** Rough needs on one core, for the time left and for refusing what cannot fit. */
export interface Cost {
  secondsPerDeparture: number;
  bytes: number;
  /** Of creating it, where that is not small beside a departure. */
  startSeconds?: number;
}

/** Up to this size a dense pass over a history takes a few milliseconds a departure, so it may as well be exact. */
const EXACT_HISTORY_PARAMETERS = 400;

/** Why a model cannot have the form that was asked for, or null. */
export function formIssue(
  choice: CovarianceChoice | undefined,
  { size, hybrid }: DemandModel,
): string | null {
  if (choice === 'low-rank' && !hybrid) return 'low-rank needs the hybrid demand model; use auto or dense';
  if (choice !== 'dense' || size <= LIMITS.denseParameters) return null;
  return `dense takes at most ${LIMITS.denseParameters} parameters, and this market has ${size}; use auto or low-rank`;
}

/** The columns that an update works on. Each common factor that spans slices leaves a trail of them. */
function expectedRank({ size, classes }: DemandModel, market?: Pick<Market, 'driftCorrelation'>): number {
  const { all, class: byClass } = market?.driftCorrelation ?? {};
  return Math.min(size + 8, 20 + (all ? 4 : 0) + (byClass ? 3 * (classes + 1) : 0));
}

/** Of one belief and its update, with about two cells in three on sale. */
export function beliefCost(form: Form, model: DemandModel, market?: Pick<Market, 'driftCorrelation'>): Cost {
  const { size, classes } = model;
  if (form === 'dense') return { secondsPerDeparture: 3e-11 * size ** 3, bytes: 8 * size * size };
  const rank = expectedRank(model, market);
  return {
    secondsPerDeparture:
      1.5e-10 * size * (classes ** 2 + 2 * classes * rank + 2 * rank ** 2) + 6e-10 * rank ** 3,
    // The room for columns grows in steps, and the earlier ones stay allocated.
    bytes:
      8 * size * (classes + 20) * (rank > 36 ? 4 : 1) + 8 * (size + 4 * rank) * (rank > 36 ? 4 * rank : 40),
  };
}

/** `auto` takes the faster form, and on a small market's history the exact one. */
export function chooseForm(
  choice: CovarianceChoice,
  { model, market }: { model: DemandModel; market?: Pick<Market, 'driftCorrelation'> },
  use: 'study' | 'history',
): Form {
  const issue = formIssue(choice, model);
  if (issue) throw optionError('covariance', issue);
  if (choice !== 'auto') return choice;
  if (!model.hybrid || (use === 'history' && model.size <= EXACT_HISTORY_PARAMETERS)) return 'dense';
  const seconds = (form: Form): number => beliefCost(form, model, market).secondsPerDeparture;
  return model.size > LIMITS.denseParameters || seconds('low-rank') < seconds('dense') ? 'low-rank' : 'dense';
}
