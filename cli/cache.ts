import { homedir } from 'node:os';
import { join } from 'node:path';

/** A place in the user's cache, for what is worth keeping between commands but can be made again. */
export const cachePath = (name: string): string =>
  join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'fareloop', name);
