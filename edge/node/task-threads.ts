import { Piscina } from 'piscina';
import { Problem } from '../problem.js';
import type { Tasks } from '../tasks/tasks.js';
import { OperationThreads } from './operation-threads.js';
import { type Call, type Reply, type TaskName, valueOf } from './task-call.js';

/** How many calls may wait on a thread before this one is refused. Each holds its request's body. */
const MOST_WAITING: Record<TaskName, number> = {
  admit: 200,
  draw: Infinity,
  summarize: 8,
  grow: 8,
  publish: 8,
};

function openThread(minThreads: number): Piscina<Call, Reply> {
  const filename = new URL('task-thread.js', import.meta.url).href;
  return new Piscina({ filename, minThreads, maxThreads: 1, idleTimeout: 60_000 });
}

/** Each kind of task has threads of its own, started when needed, so that a long report delays no submission. */
export function openTaskThreads(): { tasks: Tasks; close(): Promise<unknown> } {
  const [admitting, drawing, summarizing] = [1, 0, 0].map(openThread);
  const operations = new OperationThreads();

  const on = <Name extends TaskName>(thread: Piscina<Call, Reply>, name: Name): Tasks[Name] =>
    (async (input: unknown) => {
      if (thread.queueSize >= MOST_WAITING[name])
        throw new Problem(429, 'Too many such requests are waiting.');
      return valueOf(await thread.run({ name, input }));
    }) as Tasks[Name];

  return {
    tasks: {
      admit: on(admitting, 'admit'),
      draw: on(drawing, 'draw'),
      publish: on(drawing, 'publish'),
      summarize: on(summarizing, 'summarize'),
      grow: on(summarizing, 'grow'),
      operate: (request, signal) => operations.operate(request, signal),
    },
    close: () =>
      Promise.all([
        operations.close(),
        ...[admitting, drawing, summarizing].map((thread) => thread.destroy()),
      ]),
  };
}
