import type { Cost } from '../../operations/support/cost.js';
import { createWasmBackend } from '../../kernels/wasm/backend.js';
import { runOperation } from '../tasks/operation.js';
import { STUDY_TASKS } from '../tasks/tasks.js';
import { type Call, type OperationCall, type Reply, replyOf } from './task-call.js';

const backend = createWasmBackend();

export default ({ name, input }: Call): Promise<Reply> => replyOf(() => STUDY_TASKS[name](input as never));

export async function operate({ request, planned, mostSeconds }: OperationCall): Promise<Reply | null> {
  planned[0] = 0;
  const tooLong = new Error('is planned for longer than this thread takes');
  function onPlan({ seconds }: Cost): void {
    planned[0] = seconds;
    if (seconds > mostSeconds) throw tooLong;
  }
  try {
    const reply = await replyOf(() => runOperation(request, backend, { onPlan }));
    // An operation on many markets may have taken the error for that of one market.
    return planned[0] > mostSeconds ? null : reply;
  } catch (error) {
    if (error === tooLong) return null;
    throw error;
  }
}
