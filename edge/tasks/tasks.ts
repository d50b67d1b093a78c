import { admitStudy } from './admit.js';
import { drawPublication, drawRun, summarizeSoFar } from './draw.js';
import { growStudy } from './grow.js';
import type { OperationRequest } from './operation.js';

export const STUDY_TASKS = {
  admit: admitStudy,
  grow: growStudy,
  draw: drawRun,
  summarize: summarizeSoFar,
  publish: drawPublication,
};

/** The work that takes longer than a request may hold up others. A Worker does it in place, and Node on threads. */
export type Tasks = typeof STUDY_TASKS & {
  /** `signal` tells that the client has gone. */
  operate(request: OperationRequest, signal?: AbortSignal): Promise<string>;
};
