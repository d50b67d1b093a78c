import { type EstimateJob, type Posterior, runEstimateJob } from '../../engine/analysis/estimate/estimate.js';
import { InputError } from '../../engine/support/input-error.js';
import { createWasmBackend } from '../../kernels/wasm/backend.js';

const backend = createWasmBackend();

/** An error loses its class between threads, so bad input travels as its message. */
export default async function estimateBatch(jobs: readonly EstimateJob[]): Promise<Posterior[] | string> {
  const posteriors: Posterior[] = [];
  try {
    for (const job of jobs) posteriors.push(await runEstimateJob(job, backend));
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  return posteriors;
}
