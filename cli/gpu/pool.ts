import { EventEmitter, once } from 'node:events';
import type { SimulationRow } from '../../experiments/row.js';
import type { CheckpointSettings } from '../checkpoints/folder.js';
import { type OnProgress, rowsOf, type Task } from '../compute-task.js';
import { type GpuDescription, GpuProcess } from './process.js';
import type { Speeds } from './speeds.js';
import type { Trial } from './trial.js';

/** A server that has nothing to do gives the device back. */
const IDLE_MILLISECONDS = 60_000;

/** At most `size` GPU processes, started when needed. One that has failed is never used again. */
export class GpuPool {
  private readonly idle = new Map<GpuProcess, NodeJS.Timeout>();
  private readonly busy = new Set<GpuProcess>();
  private readonly events = new EventEmitter().setMaxListeners(0);
  private readonly closing = new AbortController();

  constructor(
    readonly size: number,
    private readonly checkpoints?: CheckpointSettings,
  ) {}

  /** Throws a GpuError that says why, when there is no device. */
  describe(): Promise<GpuDescription> {
    return this.use((gpu) => gpu.ready);
  }

  /** Both backends are timed in the GPU's process, which keeps this one free for its other work. */
  time(trial: Trial): Promise<Speeds> {
    return this.use(async (gpu) => ({
      gpu: (await gpu.time(trial, 'gpu')).seconds,
      wasm: (await gpu.time(trial, 'wasm')).seconds,
    }));
  }

  async run(task: Task, signal?: AbortSignal, onProgress?: OnProgress): Promise<SimulationRow[]> {
    return rowsOf(
      await this.use((gpu) => gpu.run({ ...task, checkpoints: this.checkpoints }, onProgress), signal),
    );
  }

  /** Ends the processes that have no work. */
  async rest(): Promise<void> {
    await Promise.all([...this.idle.keys()].map((gpu) => this.wake(gpu).close()));
  }

  async close(): Promise<void> {
    this.closing.abort(new Error('the GPU was closed'));
    await Promise.all([this.rest(), ...[...this.busy].map((gpu) => gpu.close())]);
  }

  private async use<T>(work: (gpu: GpuProcess) => Promise<T>, signal?: AbortSignal): Promise<T> {
    const check = (): void => [signal, this.closing.signal].forEach((each) => each?.throwIfAborted());
    while (this.busy.size >= this.size) await once(this.events, 'free', { signal });
    check();
    const rested = [...this.idle.keys()].find(({ alive }) => alive);
    const gpu = rested ? this.wake(rested) : new GpuProcess();
    const abort = (): void => void gpu.close();
    this.busy.add(gpu);
    signal?.addEventListener('abort', abort);
    try {
      const result = await work(gpu);
      check();
      this.idle.set(
        gpu,
        setTimeout(() => void this.wake(gpu).close(), IDLE_MILLISECONDS),
      );
      return result;
    } catch (error) {
      await gpu.close();
      check();
      throw error;
    } finally {
      signal?.removeEventListener('abort', abort);
      this.busy.delete(gpu);
      this.events.emit('free');
    }
  }

  private wake(gpu: GpuProcess): GpuProcess {
    clearTimeout(this.idle.get(gpu));
    this.idle.delete(gpu);
    return gpu;
  }
}
