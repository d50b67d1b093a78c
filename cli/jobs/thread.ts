import { workerData } from 'piscina';
import { InputError, type InputIssue } from '../../engine/support/input-error.js';
import type { Study } from '../../experiments/study-fields.js';
import { createContext, type Job } from '../../operations/support/context.js';
import { createThreadedBackend } from '../crew/backend.js';
import { loadParts } from '../modules.js';

export interface Batch extends Pick<Study, 'modules'> {
  job: string;
  inputs: readonly unknown[];
}

/** An error loses its class between threads, so bad input travels as a value. */
export type Reply = { outputs: unknown[] } | { issues: readonly InputIssue[]; source?: string };

const backend = createThreadedBackend((workerData as { threads: number }).threads);

export default async function runBatch({ job: name, inputs, modules }: Batch): Promise<Reply> {
  const { default: job }: { default: Job<unknown, unknown> } = await import(
    `../../operations/jobs/${name}.js`
  );
  try {
    const context = createContext({ backend, parts: await loadParts({ modules }) });
    return { outputs: await context.runJobs(job, inputs, (input) => input) };
  } catch (error) {
    if (error instanceof InputError) return { issues: error.issues, source: error.source };
    throw error;
  }
}
