import type { Highs } from 'highs';
import { provideHighs } from '../../engine/control/network/highs.js';
import { SERVER_LIMITS } from '../../engine/support/limits.js';
import { createWasmBackend } from '../../kernels/wasm/backend.js';
import { app } from '../app.js';
import { type Database, DATABASE_FORMAT, formatOf } from '../database.js';
import type { Host, Services } from '../host.js';
import { MachineStore } from '../machine-store.js';
import { Problem } from '../problem.js';
import type { Cause, Inspection } from '../readiness.js';
import { publicCause } from '../storage-fault.js';
import { RunStore } from '../store.js';
import { STUDY_TASKS, type Tasks } from '../tasks/tasks.js';
import type { Bindings, ExecutionContext, MessageBatch } from './bindings.js';
import { consume, consumeDeadLetter, type Consumer } from './consumer.js';
import { Isolate } from './isolate.js';
import { enqueue, isStalled, needsQueue, requeueStalled } from './queue.js';
import { inR2, onD1, onQueue } from './storage.js';
import kernels from '../../kernels/wasm/kernels.wasm';
import highs from '../../node_modules/highs/build/highs.wasm';

// A Worker may not compile WebAssembly, so the solver of linear programs is handed its module.
provideHighs(async () => {
  // Its types describe the CommonJS build.
  const { default: load } = (await import('highs')) as unknown as {
    default(options: object): Promise<Highs>;
  };
  const instantiateWasm = (
    imports: WebAssembly.Imports,
    done: (instance: WebAssembly.Instance) => void,
  ): void => done(new WebAssembly.Instance(highs, imports));
  return load({ instantiateWasm });
});

const isolate = new Isolate(createWasmBackend(kernels));
const tasks: Tasks = { ...STUDY_TASKS, operate: (request, signal) => isolate.operate(request, signal) };
let migrated = false;

async function checkFormat(database: Database): Promise<void> {
  migrated ||= (await formatOf(database)) === DATABASE_FORMAT;
  if (migrated) return;
  throw new Problem(
    503,
    'The database is not up to date. Run: wrangler d1 migrations apply fareloop --remote',
  );
}

async function inspect({ store, artifacts }: Services): Promise<Inspection> {
  const causes: Cause[] = [];
  // That there is no such file is an answer too.
  await artifacts.get('ready', 'probe').catch((error: unknown) => {
    causes.push({ part: 'storage', message: publicCause(error) });
  });
  const active = (await store.active().catch(() => [])).filter(needsQueue);
  if (active.length > 0 && active.every((run) => isStalled(run, Date.now())))
    causes.push({ part: 'queue', message: 'Runs are waiting, and the queue has long delivered nothing.' });
  return { causes, workers: null };
}

function hostOf(bindings: Bindings): Host & Consumer {
  const database = onD1(bindings.DATABASE);
  const services = { store: new RunStore(database), artifacts: inR2(bindings.ARTIFACTS), tasks };
  const queue = onQueue(bindings.SIMULATIONS);
  return {
    ...services,
    queue,
    isolate,
    // A message cannot be taken back; its consumer finds that the run has ended.
    dispatcher: { start: (run) => enqueue(queue, services.store, run), stop() {} },
    machines: new MachineStore(database),
    limits: SERVER_LIMITS.cloudflare,
    computes: true,
    pollMilliseconds: 1000,
    token: bindings.FARELOOP_TOKEN,
    local: bindings.FARELOOP_LOCAL === 'true',
    checkDatabase: () => checkFormat(database),
    inspect: () => inspect(services),
  };
}

export default {
  fetch(request: Request, bindings: Bindings, execution: ExecutionContext): Promise<Response> {
    const response = Promise.resolve(app.fetch(request, hostOf(bindings)));
    // A request whose client has gone would be dropped at a pause, and never free what it holds.
    execution.waitUntil(response);
    return response;
  },

  async queue({ queue, messages }: MessageBatch, bindings: Bindings): Promise<void> {
    const handle = queue.endsWith('-dead-letters') ? consumeDeadLetter : consume;
    for (const message of messages) await handle(hostOf(bindings), message);
  },

  async scheduled({ scheduledTime }: { scheduledTime: number }, bindings: Bindings): Promise<void> {
    const { store, queue, checkDatabase } = hostOf(bindings);
    await checkDatabase();
    await requeueStalled(queue, store, scheduledTime);
  },
};
