import type { OnProgress, Compute as ServerCompute } from '../edge/node/compute.js';
import { InputError, type InputIssue } from '../engine/support/input-error.js';
import type { SimulationRow } from '../experiments/row.js';
import { runSimulations } from '../experiments/simulate.js';
import type { Study } from '../experiments/study-fields.js';
import type { Backend } from '../kernels/backend.js';
import { loadParts } from './modules.js';

export interface Task {
  study: Study;
  indices: readonly number[];
}

/** An error loses its class between threads or processes, so bad input travels as a value. */
export type Answer = { rows: SimulationRow[] } | { issues: readonly InputIssue[] };

export type { OnProgress };

const MILLISECONDS_BETWEEN_REPORTS = 1000;

export async function answer(
  { study, indices }: Task,
  backend: Backend,
  onProgress?: OnProgress,
): Promise<Answer> {
  let told = Date.now();
  function onDeparture(departure: number): void {
    if (Date.now() - told < MILLISECONDS_BETWEEN_REPORTS) return;
    told = Date.now();
    onProgress?.((departure + 1) / study.departures);
  }
  try {
    return { rows: await runSimulations(study, indices, backend, onDeparture, await loadParts(study)) };
  } catch (error) {
    if (error instanceof InputError) return { issues: error.issues };
    throw error;
  }
}

export function rowsOf(answered: Answer): SimulationRow[] {
  if ('issues' in answered) throw new InputError(answered.issues);
  return answered.rows;
}

export interface Compute extends ServerCompute {
  close(): Promise<void>;
}
