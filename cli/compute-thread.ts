import { parentPort } from 'node:worker_threads';
import { createWasmBackend } from '../kernels/wasm/backend.js';
import { type Answer, answer, type Task } from './compute-task.js';

/** The pool does not say which task a message is from, so each has a number. */
export type NumberedTask = Task & { number: number };

export interface ProgressMessage {
  number: number;
  part: number;
}

const backend = createWasmBackend();

export default (task: NumberedTask): Promise<Answer> =>
  answer(task, backend, (part) =>
    parentPort?.postMessage({ number: task.number, part } satisfies ProgressMessage),
  );
