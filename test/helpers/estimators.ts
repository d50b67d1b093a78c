import { onTestFinished } from 'vitest';
import { historyStart } from '../../engine/inference/bound/start.js';
import type { Estimator } from '../../engine/inference/estimator.js';
import { describeDemand } from '../../engine/model/demand/demand.js';
import type { Market } from '../../engine/model/market-fields.js';
import { createEstimator } from '../../engine/parts/create-estimator.js';
import { parseEstimator } from '../../engine/parts/table.js';
import type { Observation } from '../../kernels/observation.js';
import { randomKey } from '../../kernels/random.js';
import { createWasmBackend } from '../../kernels/wasm/backend.js';

export const backend = createWasmBackend();

export function openWorkspace() {
  const workspace = backend.open();
  onTestFinished(() => workspace.release());
  return workspace;
}

/** An estimator at the start of a recorded history. */
export async function estimatorFor(choice: unknown, market: Market, workspace = openWorkspace()) {
  const demand = describeDemand(market);
  const start = {
    initialEstimate: demand.state,
    uncertainty: historyStart(demand),
    workspace,
    key: randomKey(1),
  };
  return createEstimator(parseEstimator(choice), demand, start);
}

export async function learn(estimator: Estimator, departures: readonly Observation[]) {
  for (const [index, departure] of departures.entries()) {
    if (index > 0) estimator.predict?.();
    await estimator.update(departure);
  }
  return estimator;
}

export function variancesOf(estimator: Estimator) {
  const variances = new Float64Array(estimator.estimate.length);
  estimator.variances!(variances);
  return variances;
}
