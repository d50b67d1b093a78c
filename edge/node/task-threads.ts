import { Piscina } from 'piscina';
import { Problem } from '../problem.js';
import type { Tasks } from '../tasks/tasks.js';
import type { Call, Reply } from './task-thread.js';

/** How many calls may wait. Each holds its request's body, and finished runs are drawn one at a time. */
const MOST_WAITING: Record<keyof Tasks, number> = {
  admit: 200,
  draw: Infinity,
  summarize: 8,
  publish: 8,
  operate: 16,
};

/** Each task has a thread of its own, started when needed, so that a long estimate delays no submission. */
export function openTaskThreads(): { tasks: Tasks; close(): Promise<unknown> } {
  const threads: Piscina<Call, Reply>[] = [];

  function onThread<Name extends keyof Tasks>(name: Name): Tasks[Name] {
    const thread = new Piscina<Call, Reply>({
      filename: new URL('task-thread.js', import.meta.url).href,
      minThreads: name === 'admit' ? 1 : 0,
      maxThreads: 1,
      idleTimeout: 60_000,
    });
    threads.push(thread);
    return (async (input: unknown) => {
      if (thread.queueSize >= MOST_WAITING[name])
        throw new Problem(429, 'Too many such requests are waiting.');
      const reply = await thread.run({ name, input });
      if ('value' in reply) return reply.value;
      throw new Problem(reply.problem.status, reply.problem.detail, reply.problem.errors);
    }) as Tasks[Name];
  }

  return {
    tasks: {
      admit: onThread('admit'),
      draw: onThread('draw'),
      summarize: onThread('summarize'),
      publish: onThread('publish'),
      operate: onThread('operate'),
    },
    close: () => Promise.all(threads.map((thread) => thread.destroy())),
  };
}
