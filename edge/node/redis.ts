import { isIP } from 'node:net';
import { Redis, type RedisOptions } from 'ioredis';
import { InputError } from '../../engine/support/input-error.js';
import { VERSION } from '../../engine/support/version.js';
import type { Log } from './compute.js';

export const PREFIX = 'fareloop';
/** Releases may differ in their results, so a worker takes only the jobs of its own. */
export const QUEUE = `simulations-${VERSION}`;
/** Every worker gives it one thread more, for the spare lane of `Turns`. */
export const SPARE_QUEUE = `spare-${VERSION}`;

/** The longest that a worker asks Redis to wait for a job. */
export const BLOCKING_SECONDS = 2;
const SILENT_SECONDS = 5;
/** Longer than the time between two writes of an idle server or worker. */
const REPLICA_MILLISECONDS = 15_000;

/** Its value is its rows. */
export interface JobData {
  run: string;
  indices: number[];
}

/** Holds a run's study for as long as its simulations are wanted. */
export const studyKey = (run: string): string => `${PREFIX}:study:${run}`;

/**
 * A connection that dies without a reset, as behind a firewall that forgets it, would be waited on for ever. This one
 * is replaced once it has owed an answer for some seconds. ioredis's `socketTimeout` keeps its timer across connections,
 * so that it ends sound ones and delays the process's exit.
 */
class WatchedRedis extends Redis {
  constructor(...settings: [string, RedisOptions] | [RedisOptions]) {
    super(...(settings as [string, RedisOptions]));
    this.on('connect', () => {
      const { stream } = this;
      let [heard, silent] = [0, 0];
      const watch = setInterval(() => {
        silent = this.commandQueue.length > 0 && stream.bytesRead === heard ? silent + 1 : 0;
        heard = stream.bytesRead;
        if (silent >= SILENT_SECONDS) stream.destroy(new Error('it does not answer'));
      }, 1000).unref();
      stream.once('close', () => clearInterval(watch));
    });
  }

  /** BullMQ makes a worker's blocking connection with this. */
  override duplicate(override?: Partial<RedisOptions>): Redis {
    return new WatchedRedis({ ...this.options, ...override });
  }
}

/** Node sends no server name by itself, and a proxy may need it to find the Redis. An address is no name. */
const tlsOf = ({ protocol, hostname }: URL): RedisOptions =>
  protocol === 'rediss:' && !isIP(hostname.replace(/^\[|\]$/g, '')) ? { tls: { servername: hostname } } : {};

const refusedWriteAt = new WeakMap<Redis, number>();

/** Whether its address has led to a replica of late. */
export const isReplica = (redis: Redis): boolean =>
  Date.now() - (refusedWriteAt.get(redis) ?? -Infinity) < REPLICA_MILLISECONDS;

/** Fails at once if Redis is not there at the start. Afterwards it connects again for as long as it takes. */
export async function connectRedis(url: string, options: RedisOptions, log: Log): Promise<Redis> {
  const address = URL.parse(url);
  if (!address || !/^rediss?:$/.test(address.protocol) || !address.hostname)
    throw new InputError('expected a URL such as redis://127.0.0.1:6379', '--redis');
  const redis: Redis = new WatchedRedis(url, {
    ...options,
    ...tlsOf(address),
    lazyConnect: true,
    disconnectTimeout: 200,
    // A failover can turn the primary into a replica and leave its connections open. Only a new one finds the new primary.
    reconnectOnError({ message }) {
      if (!message.includes('READONLY')) return false;
      if (!isReplica(redis))
        log(`warning: Redis at ${address.host} is a replica; connecting again until it is not`);
      refusedWriteAt.set(redis, Date.now());
      return true;
    },
  });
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
  let isLost = false;
  return redis
    .on('reconnecting', () => {
      if (isLost || isReplica(redis)) return;
      isLost = true;
      log(`warning: lost Redis at ${address.host}; connecting again`);
    })
    .on('ready', () => {
      if (isLost) log(`Redis at ${address.host} is back`);
      isLost = false;
    });
}
