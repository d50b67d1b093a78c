import { MessageChannel, type MessagePort, Worker } from 'node:worker_threads';
import type { Backend } from '../../kernels/backend.js';
import { createCrewedBackend, createWasmBackend } from '../../kernels/wasm/backend.js';
import type { BlockJob, BlockKernel, Crew } from '../../kernels/wasm/crew.js';
import type { BlockKernels } from '../../kernels/wasm/exports/particles.js';
import { Board } from './board.js';
import type { HelperData, SharedKernels } from './helper.js';

/** Beyond this, the parts of a departure that one thread does alone take most of the time. */
const MOST_THREADS = 64;

class ThreadCrew implements Crew {
  private board = new Board();
  private helpers: { worker: Worker; port: MessagePort }[] = [];
  private shared: SharedKernels[] = [];

  constructor(
    readonly size: number,
    private readonly threadsNow: () => number,
  ) {}

  run(job: BlockJob, kernels: BlockKernels, module: WebAssembly.Module, memory: WebAssembly.Memory): void {
    const records = job.records.slice(0, Math.max(1, this.threadsNow()));
    while (this.helpers.length < records.length - 1) this.hire();
    let number = this.shared.findIndex((known) => known.memory === memory);
    if (number < 0) {
      number = this.shared.push({ module, memory }) - 1;
      for (const { port } of this.helpers) port.postMessage(this.shared[number]);
    }
    this.board.lead({ ...job, records, memory: number }, kernels[job.kernel] as BlockKernel);
  }

  dismiss(): void {
    if (this.shared.length === 0) return;
    for (const { worker, port } of this.helpers) {
      port.close();
      void worker.terminate();
    }
    this.helpers = [];
    this.shared = [];
    // A helper that is not yet gone must not claim another block.
    this.board = new Board();
  }

  private hire(): void {
    const { port1: port, port2: theirs } = new MessageChannel();
    const workerData: HelperData = {
      thread: this.helpers.length + 1,
      board: this.board.buffer,
      port: theirs,
    };
    const worker = new Worker(new URL('helper.js', import.meta.url), { workerData, transferList: [theirs] });
    // One that cannot start claims nothing, and the others do its share.
    worker.on('error', () => {}).unref();
    for (const kernels of this.shared) port.postMessage(kernels);
    this.helpers.push({ worker, port });
  }
}

/** The wasm backend, with a large cloud spread over up to `threads`. `threadsNow` says before each pass how many are free. */
export const createThreadedBackend = (threads: number, threadsNow = (): number => threads): Backend =>
  threads > 1
    ? createCrewedBackend(new ThreadCrew(Math.min(threads, MOST_THREADS), threadsNow))
    : createWasmBackend();
