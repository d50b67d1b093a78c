import { asProblem, Problem, type ProblemDetails } from '../problem.js';
import type { OperationRequest } from '../tasks/operation.js';
import type { Tasks } from '../tasks/tasks.js';

/* What passes between a server and the threads of its tasks. */

export type TaskName = Exclude<keyof Tasks, 'operate'>;

export interface Call {
  name: TaskName;
  input: unknown;
}

export interface OperationCall {
  request: OperationRequest;
  /** In shared memory: NaN until the thread begins, and then the seconds that the work is planned for so far. */
  planned: Float64Array;
  /** Work that is planned for longer is not done, and the reply is null. */
  mostSeconds: number;
}

/** An error loses its class between threads, so a refusal travels as a value. */
export type Reply = { value: unknown } | { problem: ProblemDetails };

export async function replyOf(work: () => Promise<unknown>): Promise<Reply> {
  try {
    return { value: await work() };
  } catch (error) {
    const problem = asProblem(error);
    if (!problem) throw error;
    return { problem: problem.details };
  }
}

export function valueOf(reply: Reply): unknown {
  if ('value' in reply) return reply.value;
  throw new Problem(reply.problem.status, reply.problem.detail, reply.problem.errors);
}
