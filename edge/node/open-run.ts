import { setMaxListeners } from 'node:events';
import { sum } from '../../engine/support/sum.js';
import { batchSimulations } from '../../experiments/batches.js';
import { planStudy, studySize } from '../../experiments/plan.js';
import type { Study } from '../../experiments/study-fields.js';

/** Simulations that are computed together. */
export interface Batch {
  indices: number[];
  /** Planned, like its memory. */
  seconds: number;
  bytes: number;
  /** Of its run's planned time. */
  share: number;
}

/** A run that the server is working on. */
export interface OpenRun {
  id: string;
  study: Study;
  /** What it still lacks, in the order of the plan, by the first index of each. */
  batches: Map<number, Batch>;
  /** Aborted when the run has ended, or the server closes. */
  ended: AbortController;
  finishing?: Promise<void>;
}

export function openRun(id: string, study: Study, missing: readonly number[], batchSize: number): OpenRun {
  const whole = studySize(study).seconds;
  const batches = batchSimulations(planStudy(study, missing), batchSize).map((simulations): Batch => {
    const seconds = sum(simulations.map((each) => each.seconds));
    const bytes = sum(simulations.map((each) => each.bytes));
    return { indices: simulations.map(({ index }) => index), seconds, bytes, share: seconds / whole };
  });
  const ended = new AbortController();
  setMaxListeners(0, ended.signal);
  return { id, study, batches: new Map(batches.map((batch) => [batch.indices[0], batch])), ended };
}
