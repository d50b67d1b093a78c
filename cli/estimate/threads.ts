import { availableParallelism } from 'node:os';
import type { EstimateJob, Posterior } from '../../engine/analysis/estimate/estimate.js';
import { InputError } from '../../engine/support/input-error.js';
import estimateBatch from './thread.js';

/** Enough that a message costs little beside its work, and few enough that the threads finish together. */
const LARGEST_BATCH = 250;
const BATCHES_A_THREAD = 4;

/** Runs a job for each item on all cores. A job is made only when its turn comes, while the threads work on others. */
export async function estimateAll<Item>(
  items: readonly Item[],
  jobOf: (item: Item) => EstimateJob,
  workers = availableParallelism(),
): Promise<Posterior[]> {
  const size = Math.min(LARGEST_BATCH, Math.ceil(items.length / (BATCHES_A_THREAD * workers)));
  const lanes = Math.min(workers, items.length);
  const filename = new URL('thread.js', import.meta.url).href;
  const threads =
    lanes > 1
      ? new (await import('piscina')).Piscina({ filename, minThreads: lanes, maxThreads: lanes })
      : null;
  const run: typeof estimateBatch = threads ? (jobs) => threads.run(jobs) : estimateBatch;
  const posteriors = Array<Posterior>(items.length);
  let next = 0;
  async function feed(): Promise<void> {
    while (next < items.length) {
      const first = next;
      const answer = await run(items.slice(first, (next += size)).map(jobOf));
      if (typeof answer === 'string') throw new InputError(answer);
      answer.forEach((posterior, index) => (posteriors[first + index] = posterior));
    }
  }
  try {
    // Two feeders to a thread, so that its next batch is ready when it is.
    await Promise.all(Array.from({ length: threads ? 2 * lanes : 1 }, feed));
    return posteriors;
  } finally {
    next = items.length;
    await threads?.destroy();
  }
}
