import { CommanderError } from 'commander';
import { ColumnsError } from '../engine/files/bookings/columns-error.js';
import { InputError } from '../engine/support/input-error.js';
import { withImportCommand } from './import-command.js';
import { notify } from './output.js';

const CAUSES: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would pass the size that this system allows',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOENT: 'no such file or folder',
  EISDIR: 'it is a folder, not a file',
  ENOTDIR: 'a part of the path is a file, not a folder',
  EEXIST: 'a file is in the way',
  ENAMETOOLONG: 'the name is too long',
};

/** An error's cause in plain words. */
export function causeOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return CAUSES[code ?? ''] ?? message ?? String(error);
}

/** Tells the user what went wrong, and returns the exit status: 2 for bad input or usage, 1 for anything else. */
export function reportFailure(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (process.env.FARELOOP_DEBUG) console.error(error);
  const { path } = error as NodeJS.ErrnoException;
  notify(
    `error: ${path ? `${path}: ` : ''}${causeOf(error instanceof ColumnsError ? withImportCommand(error) : error)}`,
  );
  return error instanceof InputError ? 2 : 1;
}
