import { createHash } from 'node:crypto';
import { readdir, rm, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Study } from '../../experiments/study-fields.js';

export interface CheckpointSettings {
  /** It is made when the first checkpoint is saved. */
  folder: string;
  /** Between two checkpoints of a simulation; 0 for never. */
  seconds: number;
}

const NAME = /^[0-9a-f]{24}-[0-9a-f]{24}\.checkpoint/;

const digestOf = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 24);

/** Removes the checkpoints of a study, or of all studies, and the folder if nothing else is in it. */
export async function discardCheckpoints(folder: string, study?: Study): Promise<void> {
  const prefix = study ? digestOf(study) : '';
  for (const name of await readdir(folder).catch(() => []))
    if (NAME.test(name) && name.startsWith(prefix)) await rm(join(folder, name), { force: true });
  await rmdir(folder).catch(() => {});
}
