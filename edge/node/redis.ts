import { Redis, type RedisOptions } from 'ioredis';
import { InputError } from '../../engine/support/input-error.js';
import { VERSION } from '../../engine/support/version.js';
import type { Log } from './compute.js';

export const PREFIX = 'fareloop';
/** Releases may differ in their results, so a worker takes only the jobs of its own. */
export const QUEUE = `simulations-${VERSION}`;

/** Its value is its rows. */
export interface JobData {
  run: string;
  indices: number[];
}

/** Holds a run's study for as long as its simulations are wanted. */
export const studyKey = (run: string): string => `${PREFIX}:study:${run}`;

/** Fails at once if Redis is not there at the start. Afterwards it connects again for as long as it takes. */
export async function connectRedis(url: string, options: RedisOptions, log: Log): Promise<Redis> {
  const address = URL.parse(url);
  if (!address || !/^rediss?:$/.test(address.protocol) || !address.hostname)
    throw new InputError('expected a URL such as redis://127.0.0.1:6379', '--redis');
  const redis = new Redis(url, { ...options, lazyConnect: true });
  let fault: Error | undefined;
  redis.on('error', (error: Error) => (fault = error));
  try {
    await redis.connect();
  } catch (error) {
    redis.disconnect();
    // The host alone, since the URL may hold a password.
    const cause = (fault ?? (error as Error)) as NodeJS.ErrnoException;
    throw new Error(`cannot use Redis at ${address.host}: ${cause.code ?? cause.message}`, { cause });
  }
  const watch = (): void =>
    void redis.once('reconnecting', () => log(`warning: lost Redis at ${address.host}; connecting again`));
  watch();
  return redis.on('ready', () => {
    log(`Redis at ${address.host} is back`);
    watch();
  });
}
