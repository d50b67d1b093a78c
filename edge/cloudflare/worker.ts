import { SERVER_LIMITS } from '../../engine/support/limits.js';
import { createWasmBackend } from '../../kernels/wasm/backend.js';
import { app } from '../app.js';
import { type Database, DATABASE_FORMAT, formatOf } from '../database.js';
import type { Host } from '../host.js';
import { Problem } from '../problem.js';
import { RunStore } from '../store.js';
import { createTasks } from '../tasks/tasks.js';
import type { Bindings, MessageBatch } from './bindings.js';
import { consume, enqueue, giveUp, requeueStalled } from './queue.js';
import { inR2, onD1 } from './storage.js';
import kernels from '../../kernels/wasm/kernels.wasm';

const DEAD_LETTER_REASON =
  'the Worker was stopped at every attempt, most likely at its limit of memory or CPU time. Use "fareloop run"';

const backend = createWasmBackend(kernels);
const tasks = createTasks(backend);
let migrated = false;

async function checkFormat(database: Database): Promise<void> {
  migrated ||= (await formatOf(database)) === DATABASE_FORMAT;
  if (migrated) return;
  throw new Problem(
    503,
    'The database is not up to date. Run: wrangler d1 migrations apply fareloop --remote',
  );
}

function hostOf(bindings: Bindings): Host & Required<Pick<Host, 'checkReady'>> {
  const database = onD1(bindings.DATABASE);
  const store = new RunStore(database);
  return {
    store,
    artifacts: inR2(bindings.ARTIFACTS),
    tasks,
    // A message cannot be taken back; its consumer finds that the run has ended.
    dispatcher: { start: (run) => enqueue(bindings.SIMULATIONS, store, run), stop() {} },
    limits: SERVER_LIMITS.cloudflare,
    pollMilliseconds: 1000,
    token: bindings.FARELOOP_TOKEN,
    local: bindings.FARELOOP_LOCAL === 'true',
    checkReady: () => checkFormat(database),
  };
}

export default {
  fetch: (request: Request, bindings: Bindings) => app.fetch(request, hostOf(bindings)),

  async queue({ queue, messages }: MessageBatch, bindings: Bindings): Promise<void> {
    const host = hostOf(bindings);
    await host.checkReady();
    for (const message of messages) {
      if (queue.endsWith('-dead-letters')) await giveUp(host.store, message.body, DEAD_LETTER_REASON);
      else await consume(host, backend, message);
    }
  },

  async scheduled({ scheduledTime }: { scheduledTime: number }, bindings: Bindings): Promise<void> {
    const { store, checkReady } = hostOf(bindings);
    await checkReady();
    await requeueStalled(bindings.SIMULATIONS, store, scheduledTime);
  },
};
