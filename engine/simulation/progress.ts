import type { Checkpoint, Checkpointed } from '../../kernels/checkpoint.js';

/** Where a batch of simulations keeps its state, on a host with a disk. */
export interface Checkpoints {
  /** Gives the batch its last saved state, if there is one. */
  restore(batch: BatchProgress): Promise<void>;
  /** Is called after every departure but the last. */
  saveIfDue(batch: BatchProgress): Promise<void>;
}

/**
 * How far a batch has come, with all that it carries from one departure to the next. Random numbers are counted from
 * the departure, so none of that is a generator's state.
 */
export class BatchProgress implements Checkpointed {
  /** The departures that have been learnt from and measured. The drift after the last of them is still to come. */
  done = 0;

  constructor(private readonly parts: readonly Checkpointed[]) {}

  async checkpoint(checkpoint: Checkpoint): Promise<void> {
    this.done = checkpoint.value(this.done);
    for (const part of this.parts) await part.checkpoint(checkpoint);
  }
}
