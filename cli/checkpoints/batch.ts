import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { BatchProgress, Checkpoints } from '../../engine/simulation/progress.js';
import { VERSION } from '../../engine/support/version.js';
import type { Study } from '../../experiments/study-fields.js';
import { GpuError } from '../../kernels/gpu/device.js';
import { causeOf } from '../failure.js';
import { readCheckpoint, writeCheckpoint } from './file.js';
import { checkpointName, type CheckpointSettings, removeCheckpoints } from './folder.js';

export interface Batch {
  study: Study;
  indices: readonly number[];
}

/** The batch holds part of a checkpoint that could not be used, and has to be made anew. */
class StartOver extends Error {}

class BatchCheckpoints implements Checkpoints {
  private readonly name: string;
  private readonly path: string;
  private readonly subject: string;
  private savedAt = Date.now();
  private hasFailed = false;

  constructor(
    private readonly batch: Batch,
    private readonly settings: CheckpointSettings,
    private readonly writer: string,
    private readonly notify: (notice: string) => void,
  ) {
    const { study, indices } = batch;
    this.name = checkpointName(study, indices);
    this.path = join(settings.folder, this.name);
    this.subject = `simulation ${indices[0]}${indices.length > 1 ? ` (and ${indices.length - 1} beside it)` : ''} of ${study.name}`;
  }

  async restore(progress: BatchProgress): Promise<void> {
    if (!existsSync(this.settings.folder)) return;
    await removeCheckpoints(this.settings.folder, (name) => name.startsWith(`${this.name}.`));
    if (!existsSync(this.path)) return;
    try {
      await readCheckpoint(this.path, this.writer, progress);
    } catch (error) {
      if (error instanceof GpuError) throw error;
      this.notify(
        `the checkpoint of ${this.subject} is dropped, because ${causeOf(error)}; the simulation starts over`,
      );
      rmSync(this.path, { force: true, recursive: true });
      throw new StartOver();
    }
    const { departures } = this.batch.study;
    this.notify(
      `${this.subject} goes on from its checkpoint, after ${progress.done} of ${departures} departures`,
    );
    this.savedAt = Date.now();
  }

  /** A full disk is no reason to lose the work in hand, so a failure is a notice, and the last checkpoint stays. */
  async saveIfDue(progress: BatchProgress): Promise<void> {
    const { folder, seconds } = this.settings;
    if (seconds === 0 || Date.now() - this.savedAt < 1000 * seconds) return;
    const unfinished = `${this.path}.${randomUUID()}`;
    try {
      mkdirSync(folder, { recursive: true });
      await writeCheckpoint(unfinished, this.writer, progress);
      renameSync(unfinished, this.path);
    } catch (error) {
      if (existsSync(unfinished)) rmSync(unfinished);
      if (error instanceof GpuError) throw error;
      if (!this.hasFailed) this.notify(`no checkpoint of ${this.subject} could be saved: ${causeOf(error)}`);
      this.hasFailed = true;
    }
    this.savedAt = Date.now();
  }

  async discard(): Promise<void> {
    const { folder } = this.settings;
    if (existsSync(folder)) await removeCheckpoints(folder, (name) => name.startsWith(this.name));
  }
}

/** Runs `simulate` from the batch's checkpoint, if it has a sound one, and removes that once the batch is done. */
export async function withCheckpoints<T>(
  batch: Batch & { checkpoints?: CheckpointSettings },
  backend: string,
  notify: (notice: string) => void,
  simulate: (checkpoints?: Checkpoints) => Promise<T>,
): Promise<T> {
  if (!batch.checkpoints) return simulate();
  const checkpoints = new BatchCheckpoints(
    batch,
    batch.checkpoints,
    `fareloop ${VERSION} on ${backend}`,
    notify,
  );
  const result = await simulate(checkpoints).catch((error: unknown) => {
    if (error instanceof StartOver) return simulate(checkpoints);
    throw error;
  });
  await checkpoints.discard();
  return result;
}
