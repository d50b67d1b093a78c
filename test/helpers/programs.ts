import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Whether tests that need `what` can run. Without it they skip with a notice for a user, and fail in CI. */
export function available(what: string, present: boolean): boolean {
  if (present) return true;
  if (process.env.CI) throw new Error(`${what} is missing, and CI must run the tests that need it`);
  process.stderr.write(`Skipping the tests that need ${what}, which is not installed.\n`);
  return false;
}

/** The full path of the first of `names` on the PATH, or null when its tests should skip. */
export function findProgram(...names: string[]): string | null {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const path = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  return available(names[0], path !== undefined) ? path! : null;
}
