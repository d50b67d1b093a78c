import { InputError } from '../../engine/support/input-error.js';
import type { Job, JobContext } from '../../operations/support/context.js';
import type { Batch, Reply } from './thread.js';

/** Enough that a message costs little beside its work, and few enough that the threads finish together. */
const LARGEST_BATCH = 250;
const BATCHES_A_THREAD = 16;

interface Settings extends Pick<Batch, 'modules'>, Pick<JobContext, 'progress'> {
  workers: number;
}

/** Runs a job for each item. An input is made only when its turn comes, while the threads work on others. */
export async function runOnThreads<Item, Input, Output>(
  job: Job<Input, Output>,
  items: readonly Item[],
  inputOf: (item: Item) => Input,
  { workers, modules, progress }: Settings,
): Promise<Output[]> {
  const size = Math.min(LARGEST_BATCH, Math.ceil(items.length / (BATCHES_A_THREAD * workers)));
  const lanes = Math.min(workers, items.length);
  const threads = new (await import('piscina')).Piscina<Batch, Reply>({
    filename: new URL('thread.js', import.meta.url).href,
    minThreads: lanes,
    maxThreads: lanes,
    // With fewer items than workers, the others help with large clouds.
    workerData: { threads: Math.floor(workers / lanes) },
  });
  const outputs = Array<Output>(items.length);
  let next = 0;
  let done = 0;
  async function feed(): Promise<void> {
    while (next < items.length) {
      const first = next;
      const inputs = items.slice(first, (next += size)).map(inputOf);
      const reply = await threads.run({ job: job.name, inputs, modules });
      if ('issues' in reply) throw new InputError(reply.issues, reply.source);
      reply.outputs.forEach((output, index) => (outputs[first + index] = output as Output));
      await progress((done += inputs.length), items.length);
    }
  }
  try {
    // Two feeders to a thread, so that its next batch is ready when it is.
    await Promise.all(Array.from({ length: 2 * lanes }, feed));
    return outputs;
  } finally {
    next = items.length;
    await threads.destroy();
  }
}
