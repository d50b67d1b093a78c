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

export async function answer({ study, indices }: Task, backend: Backend): Promise<Answer> {
  try {
    return { rows: await runSimulations(study, indices, backend, undefined, await loadParts(study)) };
  } catch (error) {
    if (error instanceof InputError) return { issues: error.issues };
    throw error;
  }
}

export function rowsOf(answered: Answer): SimulationRow[] {
  if ('issues' in answered) throw new InputError(answered.issues);
  return answered.rows;
}

/** This machine's means of running simulations, off the main thread. */
export interface Compute {
  /** How many calls to `run` it works on at once. */
  readonly lanes: number;
  /** For `batchSimulations`. */
  readonly batchSize: number;
  /** `runSimulations` on a thread or in a process. Aborting the signal ends the work. */
  run(study: Study, indices: readonly number[], signal?: AbortSignal): Promise<SimulationRow[]>;
  close(): Promise<void>;
}
