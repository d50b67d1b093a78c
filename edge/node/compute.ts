import type { SimulationRow } from '../../experiments/row.js';
import type { Study } from '../../experiments/study-fields.js';

/** What this adapter uses of the threads or the GPU that the command line hands to it. */
export interface Compute {
  readonly lanes: number;
  readonly batchSize: number;
  /** Takes one call more than it has lanes, for the spare lane of `Turns`. */
  run(
    study: Study,
    indices: readonly number[],
    signal?: AbortSignal,
    onProgress?: (part: number) => void,
  ): Promise<SimulationRow[]>;
}

export type Log = (message: string) => void;
