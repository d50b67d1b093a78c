/** The database, the store of files or the queue failed. That says nothing about a run, which waits for it to pass. */
export class StorageFault extends Error {}

/** On Node, the errors of the file system and of SQLite are known by themselves. */
export const isStorageFault = (error: unknown): error is Error =>
  error instanceof StorageFault ||
  (error instanceof Error && ('syscall' in error || /^(Libsql|SQLite3)/.test(error.name)));

/** The cause without the paths that Node adds to it, for those who do not run the server. */
export const publicCause = (error: unknown): string =>
  (error instanceof Error ? error.message : String(error)).replace(/, \w+ '.*$/s, '').slice(0, 300);
