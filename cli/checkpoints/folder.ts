import { createHash } from 'node:crypto';
import { readdir, rm, rmdir, stat } from 'node:fs/promises';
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

/** A run that nobody has gone on with for so long is taken to be given up. */
const KEPT_MILLISECONDS = 7 * 86_400_000;

/** A file that is still being written has more after this name. */
export const checkpointName = (study: Study, indices: readonly number[]): string =>
  `${digestOf(study)}-${digestOf(indices.toSorted((a, b) => a - b))}.checkpoint`;

/** Removes the chosen checkpoints, and the folder if nothing else is in it. */
export async function removeCheckpoints(
  folder: string,
  isChosen: (name: string) => boolean | Promise<boolean>,
): Promise<void> {
  for (const name of await readdir(folder).catch(() => []))
    if (NAME.test(name) && (await isChosen(name)))
      await rm(join(folder, name), { force: true }).catch(() => {});
  await rmdir(folder).catch(() => {});
}

/** Removes the checkpoints of a study, or of all studies. */
export function discardCheckpoints(folder: string, study?: Study): Promise<void> {
  const prefix = study ? digestOf(study) : '';
  return removeCheckpoints(folder, (name) => name.startsWith(prefix));
}

/** For a folder that serves many studies, of which some may never come back. */
export const sweepCheckpoints = (folder: string): Promise<void> =>
  removeCheckpoints(folder, (name) =>
    stat(join(folder, name)).then(
      ({ mtimeMs }) => Date.now() - mtimeMs > KEPT_MILLISECONDS,
      () => false,
    ),
  );
