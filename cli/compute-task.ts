import type { OnProgress, Compute as ServerCompute } from '../edge/node/compute.js';
import { InputError, type InputIssue } from '../engine/support/input-error.js';
import type { SimulationRow } from '../experiments/row.js';
import { runSimulations } from '../experiments/simulate.js';
import type { Backend } from '../kernels/backend.js';
import { type Batch, withCheckpoints } from './checkpoints/batch.js';
import type { CheckpointSettings } from './checkpoints/folder.js';
import { loadParts } from './modules.js';

export interface Task extends Batch {
  checkpoints?: CheckpointSettings;
}

/** What a thread or a process may send while it works on a task. */
export type News = { part: number } | { notice: string };

/** An error loses its class between threads or processes, so bad input travels as a value. */
export type Answer = { rows: SimulationRow[] } | { issues: readonly InputIssue[] };

export type { OnProgress };

const MILLISECONDS_BETWEEN_REPORTS = 1000;

export async function answer(task: Task, backend: Backend, tell: (news: News) => void): Promise<Answer> {
  const { study, indices } = task;
  let told = Date.now();
  function onDeparture(departure: number): void {
    if (Date.now() - told < MILLISECONDS_BETWEEN_REPORTS) return;
    told = Date.now();
    tell({ part: (departure + 1) / study.departures });
  }
  try {
    const parts = await loadParts(study);
    const rows = await withCheckpoints(
      task,
      backend.name,
      (notice) => tell({ notice }),
      (checkpoints) => runSimulations(study, indices, backend, onDeparture, parts, checkpoints),
    );
    return { rows };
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
