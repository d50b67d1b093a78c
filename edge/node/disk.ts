import { rm, statfs, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Cause } from '../readiness.js';
import { publicCause } from '../storage-fault.js';

/** About what the files of a large run take. */
const LEAST_FREE_BYTES = 50e6;

export async function freeBytes(folder: string): Promise<number> {
  const { bavail, bsize } = await statfs(folder);
  return bavail * bsize;
}

/** Writes a file too, since a quota or a mount that has turned read-only does not show in the free space. */
export async function inspectDisk(folder: string): Promise<Cause[]> {
  const probe = join(folder, '.probe');
  try {
    await writeFile(probe, 'probe');
    await rm(probe, { force: true });
    const free = await freeBytes(folder);
    if (free >= LEAST_FREE_BYTES) return [];
    return [{ part: 'storage', message: `The disk is nearly full: ${Math.floor(free / 1e6)} MB are free.` }];
  } catch (error) {
    return [{ part: 'storage', message: `The data folder cannot be written: ${publicCause(error)}.` }];
  }
}
