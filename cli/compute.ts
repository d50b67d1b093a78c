import { availableParallelism, totalmem } from 'node:os';
import { Piscina } from 'piscina';
import { countSimulations, studySize } from '../experiments/plan.js';
import type { Study } from '../experiments/study-fields.js';
import type { GpuError } from '../kernels/gpu/device.js';
import { cachePath } from './cache.js';
import { type CheckpointSettings, sweepCheckpoints } from './checkpoints/folder.js';
import { type Answer, type Compute, type OnProgress, rowsOf } from './compute-task.js';
import type { NumberedNews, NumberedTask, PoolData } from './compute-thread.js';
import { AutoCompute } from './gpu/auto.js';
import { GpuPool } from './gpu/pool.js';
import { notify } from './output.js';

export interface ComputeOptions {
  backend: 'auto' | 'wasm' | 'gpu';
  workers?: number;
  /** The job, where it is known beforehand. */
  study?: Study;
  /** Without it, an interrupted simulation starts over. */
  checkpoints?: CheckpointSettings;
}

/** WebGPU does not tell how much memory a device has, so simulations above this size have it to themselves. */
const SHARED_GPU_BYTES = 500e6;

/** One thread per core, but no more than the memory holds. */
function defaultLanes(study?: Study): number {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const fitting = study ? Math.floor((0.7 * memory) / studySize(study).largest.bytes) : Infinity;
  return Math.max(1, Math.min(availableParallelism(), fitting));
}

/** Two, so that one has the device while the other works on the CPU. */
const defaultGpuLanes = (lanes: number, study?: Study): number =>
  study && studySize(study).largest.bytes <= SHARED_GPU_BYTES ? Math.min(2, lanes) : 1;

function explainDeath(error: NodeJS.ErrnoException): never {
  const exited = /^worker exited with code: (\d+)/.exec(error.message);
  if (exited) throw new Error(`a worker thread was ended (exit status ${exited[1]})`, { cause: error });
  if (
    error.code === 'ERR_WORKER_OUT_OF_MEMORY' ||
    /(could not allocate|allocation failed)/i.test(error.message)
  )
    throw new Error('a worker thread ran out of memory; fewer --workers need less', { cause: error });
  throw error;
}

/** Without a study it serves many, and has a thread more for their spare lane. */
function openThreads(lanes: number, { workers, study, checkpoints }: ComputeOptions): Compute {
  const running = new Int32Array(new SharedArrayBuffer(4));
  const threads = new Piscina<NumberedTask, Answer>({
    filename: new URL('compute-thread.js', import.meta.url).href,
    minThreads: 0,
    maxThreads: study ? lanes : lanes + 1,
    idleTimeout: 60_000,
    workerData: { cores: workers ?? availableParallelism(), running } satisfies PoolData,
  });
  // A thread that dies without a task loses nothing, and is replaced.
  threads.on('error', () => {});
  const listeners = new Map<number, OnProgress | undefined>();
  let tasks = 0;
  threads.on('message', (news?: NumberedNews) => {
    if (news && 'notice' in news) notify(`Note: ${news.notice}.`);
    else if (news) listeners.get(news.number)?.(news.part);
  });
  return {
    lanes,
    batchSize: 1,
    run(job, indices, signal, onProgress) {
      const number = tasks++;
      listeners.set(number, onProgress);
      Atomics.add(running, 0, 1);
      return threads
        .run({ study: job, indices, checkpoints, number }, { signal })
        .then(rowsOf, explainDeath)
        .finally(() => {
          listeners.delete(number);
          Atomics.sub(running, 0, 1);
        });
    },
    close: () => threads.destroy(),
  };
}

async function openGpu(lanes: number, { study, checkpoints }: ComputeOptions): Promise<Compute> {
  const pool = new GpuPool(study ? lanes : lanes + 1, checkpoints);
  const { device, software, batchSize } = await pool.describe().catch((error: GpuError) => {
    const advice = 'Use --backend wasm, or ask `fareloop doctor`.';
    throw new Error([`--backend gpu: ${error.message}.`, error.remedy, advice].filter(Boolean).join(' '));
  });
  notify(`Backend: gpu on ${device}${software ? ', a software device that is much slower than wasm' : ''}.`);
  return {
    lanes,
    batchSize: Math.min(batchSize, study ? Math.ceil(countSimulations(study) / lanes) : Infinity),
    run: (job, indices, signal, onProgress) => pool.run({ study: job, indices }, signal, onProgress),
    close: () => pool.close(),
  };
}

export async function openCompute(options: ComputeOptions): Promise<Compute> {
  const { backend, workers, study, checkpoints } = options;
  if (checkpoints && !study) await sweepCheckpoints(checkpoints.folder);
  const lanes = workers ?? defaultLanes(study);
  if (backend === 'wasm') return openThreads(lanes, options);
  if (backend === 'gpu') return openGpu(workers ?? defaultGpuLanes(lanes, study), options);
  const auto = new AutoCompute(
    openThreads(lanes, options),
    new GpuPool(defaultGpuLanes(lanes, study), checkpoints),
    { cores: workers ?? availableParallelism(), speedsPath: cachePath('speeds.json'), notify },
  );
  if (study) await auto.choose(study);
  return auto;
}
