import { Problem } from '../problem.js';

/**
 * The wall time after which an operation is stopped. Reading an upload is in no plan, a plan may be out by a factor of
 * nearly four, and the machine may be busy.
 */
export const allowedSeconds = (plannedSeconds: number): number => Math.min(180, 45 + 5 * plannedSeconds);

export const overrun = (name: string, seconds: number): Problem =>
  new Problem(
    422,
    `The work was stopped after ${Math.round(seconds)} s, which is far more than was planned for it. Use "fareloop ${name}".`,
  );

/** Nobody reads it, but the metrics count it. */
export const clientHasGone = (): Problem => new Problem(499, 'The client has gone.');
