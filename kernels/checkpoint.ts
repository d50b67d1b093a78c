import type { Eventually } from './eventually.js';

export type NumberArray = Float64Array | Float32Array | Int32Array;

/**
 * A checkpoint that is being written or read. Whatever has a state passes it through here, by the same calls in the same
 * order for both directions, so that the two cannot drift apart and a large cloud is never copied.
 */
export interface Checkpoint {
  readonly restoring: boolean;
  /** Stores each array, or overwrites it with what was stored. */
  arrays(...arrays: NumberArray[]): void;
  /** Stores plain data and returns it, or returns what was stored. */
  value<T>(value: T): T;
}

export interface Checkpointed {
  checkpoint(checkpoint: Checkpoint): Eventually<void>;
}
