import { openGpuBackend } from '../../kernels/gpu/backend.js';
import { createWasmBackend } from '../../kernels/wasm/backend.js';
import { checkBackend } from '../backend-check.js';
import { answer, type News } from '../compute-task.js';
import type { Reply, Request } from './process.js';
import { runTrial } from './trial.js';

/* The main file of a GpuProcess. It replies once when its device is open, and then once to each request. */

async function reply(work: () => Promise<unknown>): Promise<void> {
  const outcome: Reply = await work().then(
    (value) => ({ value }),
    (error: Error & { remedy?: string }) => ({
      message: error.message ?? String(error),
      remedy: error.remedy,
    }),
  );
  process.send!(outcome, undefined, undefined, (unsent) => unsent && end());
}

/** Not `process.exit`, which would wait for the driver to finish its work. */
const end = (): boolean => process.kill(process.pid, 'SIGKILL');

const tell = (news: News): unknown => process.send!(news, undefined, undefined, () => {});

// A terminal signals the whole group, and it is the parent that decides what becomes of the work.
process.on('SIGINT', () => {}).on('SIGTERM', () => {});
process.on('disconnect', end);

await reply(async () => {
  const backend = await openGpuBackend({ notify: (notice) => tell({ notice }) });
  function serve(request: Request): Promise<unknown> {
    if (request === 'check') return checkBackend(backend);
    if ('trial' in request)
      return runTrial(request.on === 'gpu' ? backend : createWasmBackend(), request.trial);
    return answer(request, backend, tell);
  }
  process.on('message', (request: Request) => reply(() => serve(request)));
  const { device, software, tensorBackend, batchSize } = backend;
  return { device, software, tensorBackend, batchSize };
});
