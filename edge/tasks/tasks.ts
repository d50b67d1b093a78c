import type { Backend } from '../../kernels/backend.js';
import { admitStudy } from './admit.js';
import { drawPublication, drawRun, summarizeSoFar } from './draw.js';
import { operate, type OperationRequest } from './operation.js';

/** The work that takes longer than a request may hold up others. A Worker does it in place, and Node on threads. */
export const createTasks = (backend: Backend) => ({
  admit: admitStudy,
  draw: drawRun,
  summarize: summarizeSoFar,
  publish: drawPublication,
  operate: (request: OperationRequest) => operate(request, backend),
});

export type Tasks = ReturnType<typeof createTasks>;
