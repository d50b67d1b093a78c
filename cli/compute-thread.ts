import { parentPort } from 'node:worker_threads';
import { workerData } from 'piscina';
import { type Answer, answer, type News, type Task } from './compute-task.js';
import { createThreadedBackend } from './crew/backend.js';

/** The pool does not say which task a message is from, so each has a number. */
export type NumberedTask = Task & { number: number };

export type NumberedNews = News & { number: number };

export interface PoolData {
  cores: number;
  /** One number in shared memory: the tasks that the pool has in hand. */
  running: Int32Array;
}

const { cores, running } = workerData as PoolData;

/** The cores that have no task of their own help those that do with their large clouds. */
const backend = createThreadedBackend(cores, () => Math.round(cores / Math.max(1, Atomics.load(running, 0))));

export default (task: NumberedTask): Promise<Answer> =>
  answer(task, backend, (news) =>
    parentPort?.postMessage({ ...news, number: task.number } satisfies NumberedNews),
  );
