import type { SimulationRow } from '../../experiments/row.js';
import type { Study } from '../../experiments/study-fields.js';
import type { Backends } from '../machine.js';

/** Is told, about once a second, which part of a task is done, from 0 to 1. */
export type OnProgress = (part: number) => void;

/** This machine's means of running simulations off the main thread: the threads or the GPU of the command line. */
export interface Compute {
  /** How many calls to `run` it works on at once. A server makes one more, for the spare lane of `Turns`. */
  readonly lanes: number;
  /** For `batchSimulations`. */
  readonly batchSize: number;
  /** `runSimulations` on a thread or in a process. Aborting the signal ends the work. */
  run(
    study: Study,
    indices: readonly number[],
    signal?: AbortSignal,
    onProgress?: OnProgress,
  ): Promise<SimulationRow[]>;
}

/** That of a server, a worker or an attached machine. */
export interface ServiceCompute extends Compute {
  backends(): Promise<Backends>;
  /** Drops the checkpoints of a study that is wanted no more. */
  forget(study: Study): void;
}

export type Log = (message: string) => void;
