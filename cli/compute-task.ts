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

/** Is told, about once a second, which part of a task is done, from 0 to 1. */
export type OnProgress = (part: number) => void;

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

/** This machine's means of running simulations, off the main thread. */
export interface Compute {
  /** How many calls to `run` it works on at once. */
  readonly lanes: number;
  /** For `batchSimulations`. */
  readonly batchSize: number;
  /** `runSimulations` on a thread or in a process. Aborting the signal ends the work. */
  run(
    study: Study,
    indices: readonly number[],
    signal?: AbortSignal,
    onProgress?: OnProgress,
  ): Promise<SimulationRow[]>;
  close(): Promise<void>;
}
