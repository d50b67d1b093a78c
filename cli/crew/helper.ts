import { type MessagePort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import type { BlockJob, BlockKernel } from '../../kernels/wasm/crew.js';
import { Board } from './board.js';

/* The main file of a helper thread. It never returns to its event loop, and is ended from outside. */

export interface HelperData {
  thread: number;
  board: SharedArrayBuffer;
  /** Brings each memory before its first job. */
  port: MessagePort;
}

export interface SharedKernels {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
}

const { thread, board, port } = workerData as HelperData;
const instances: Record<BlockJob['kernel'], BlockKernel>[] = [];

new Board(board).help(thread, (job) => {
  while (instances.length <= job.memory) {
    const { module, memory } = receiveMessageOnPort(port)!.message as SharedKernels;
    instances.push(new WebAssembly.Instance(module, { env: { memory } }).exports as (typeof instances)[0]);
  }
  return instances[job.memory][job.kernel];
});
