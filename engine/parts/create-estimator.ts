import type { Eventually } from '../../kernels/eventually.js';
import { chooseForm } from '../inference/belief/form.js';
import type { Cost, CostSetting, Estimator, EstimatorContext } from '../inference/estimator.js';
import type { DemandModel } from '../model/demand/demand-model.js';
import { type Demand, describeDemand } from '../model/demand/demand.js';
import { clockedDrift } from '../model/drift.js';
import { scaleMarket } from '../model/market.js';
import { InputError } from '../support/input-error.js';
import { LIMITS } from '../support/limits.js';
import { type EstimatorChoice, LOOP_OPTIONS } from './choice.js';
import type { Parts } from './parts.js';
import { builtInParts } from './table.js';

/** Without a `setting`, that of a recorded history. */
export const estimatorCost = (
  choice: EstimatorChoice,
  model: DemandModel,
  parts = builtInParts,
  setting: CostSetting = { form: chooseForm('auto', { model }, 'history') },
): Cost =>
  parts.estimators[choice.type]?.cost?.(model, choice, setting) ?? { secondsPerDeparture: 0, bytes: 0 };

export const tooLarge = (label: string, bytes: number): string =>
  `${label} would need ${(bytes / 1e9).toFixed(1)} GB of memory, and one simulation can use ${LIMITS.simulationBytes / 1e9} GB`;

type Start = Omit<EstimatorContext, 'market' | 'model' | 'drift'>;

/** Creates an estimator. The caller handles the model, control, policy and pool options. */
export function createLoopEstimator(
  choice: EstimatorChoice,
  demand: Demand,
  start: Start,
  parts: Parts,
): Eventually<Estimator> {
  const form = start.uncertainty.form ?? chooseForm('auto', demand, 'history');
  const { bytes } = estimatorCost(choice, demand.model, parts, { form, market: demand.market });
  if (bytes > LIMITS.simulationBytes) throw new InputError(tooLarge(choice.label, bytes));
  const { market, model, drift } =
    choice.assumedDrift === undefined
      ? demand
      : describeDemand(scaleMarket(demand.market, 1, choice.assumedDrift), demand.definition);
  const context = { market, model, drift: start.clock ? clockedDrift(drift, start.clock) : drift, ...start };
  return parts.estimators[choice.type].create(context, choice);
}

/** An estimator for a recorded history. */
export function createEstimator(
  choice: EstimatorChoice,
  demand: Demand,
  start: Start,
  parts = builtInParts,
): Eventually<Estimator> {
  const field = LOOP_OPTIONS.find((name) => choice[name] !== undefined);
  if (field)
    throw new InputError(
      [{ field, message: 'is for simulations, and has no effect on a history' }],
      'estimator',
    );
  return createLoopEstimator(choice, demand, start, parts);
}
