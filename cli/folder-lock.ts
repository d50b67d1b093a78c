import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { causeOf } from './failure.js';

/**
 * The lock's package listens for signals once it is loaded, and a signal with a listener waits for the end of any long
 * computation on this thread. Without one, Ctrl-C acts at once, and the lock that it leaves goes stale.
 */
async function loadLock(): Promise<typeof import('proper-lockfile').lock> {
  const signals = ['SIGINT', 'SIGTERM'] as const;
  const before = new Set(signals.flatMap((signal) => process.listeners(signal)));
  const { lock } = await import('proper-lockfile');
  for (const signal of signals)
    for (const listener of process.listeners(signal))
      if (!before.has(listener)) process.off(signal, listener);
  return lock;
}

/** Keeps other runs out of a folder. Answers with the function that lets them in again. */
export async function lockFolder(folder: string): Promise<() => Promise<void>> {
  try {
    // The lock's exit hook would make this signal fatal, where a failed write can be explained.
    process.on('SIGXFSZ', () => {});
    await mkdir(folder, { recursive: true });
    // A killed run's lock goes stale within the retries.
    const retries = { retries: 9, factor: 1, minTimeout: 500 };
    const lock = await loadLock();
    return await lock(folder, {
      lockfilePath: join(folder, '.lock'),
      stale: 3000,
      retries,
      onCompromised() {},
    });
  } catch (error) {
    const held = (error as NodeJS.ErrnoException).code === 'ELOCKED';
    throw new Error(
      held
        ? `another run is writing to ${folder}; wait for it, or choose another --out`
        : `cannot write to ${folder}: ${causeOf(error)}`,
      { cause: error },
    );
  }
}
