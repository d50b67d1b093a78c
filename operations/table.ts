import { boundOperation } from './bound.js';
import { estimateOperation } from './estimate.js';
import type { Operation } from './support/operation.js';

/** The operations on recorded data and on one market, by the name of their command. */
export const OPERATIONS = {
  estimate: estimateOperation,
  bound: boundOperation,
} satisfies Record<string, Operation>;

export type OperationName = keyof typeof OPERATIONS;
