import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Redis } from 'ioredis';
import { sum } from '../../engine/support/sum.js';
import { VERSION } from '../../engine/support/version.js';
import { type Backends, backendsSchema, type Offer } from '../machine.js';
import type { Inspection } from '../readiness.js';
import { isReplica, PREFIX } from './redis.js';

/* The workers of this version: a sorted set of "threads_id_backends", scored by when each last reported on Redis's own clock. */

const ROSTER = `${PREFIX}:workers:${VERSION}`;
const REPORT_MILLISECONDS = 2000;
const SILENT_SECONDS = 7;
const ANSWER_MILLISECONDS = 2000;

const secondsNow = async (redis: Redis): Promise<number> => Number((await redis.time())[0]);

/** Keeps a worker on the roster. Answers with the function that takes it off. */
export async function enrol(
  redis: Redis,
  threads: number,
  backends: Backends,
): Promise<() => Promise<unknown>> {
  const member = `${threads}_${randomUUID()}_${JSON.stringify(backends)}`;
  async function report(): Promise<void> {
    if (redis.status !== 'ready') return;
    await redis.zadd(ROSTER, await secondsNow(redis), member);
  }
  await report();
  const timer = setInterval(() => report().catch(() => {}), REPORT_MILLISECONDS);
  return () => {
    clearInterval(timer);
    return redis.zrem(ROSTER, member);
  };
}

/** It writes too, so that a Redis which has become a replica shows even while there is no work. */
async function readRoster(redis: Redis): Promise<string[]> {
  await redis.zremrangebyscore(ROSTER, '-inf', `(${(await secondsNow(redis)) - SILENT_SECONDS}`);
  return redis.zrange(ROSTER, 0, -1);
}

/** Null when Redis gives no answer in time. */
async function askRoster(redis: Redis): Promise<string[] | null> {
  if (redis.status !== 'ready') return null;
  return Promise.race([
    readRoster(redis).catch(() => null),
    sleep(ANSWER_MILLISECONDS, null, { ref: false }),
  ]);
}

const count = (members: readonly string[]): NonNullable<Inspection['workers']> => ({
  count: members.length,
  threads: sum(members.map((member) => parseInt(member) || 0)),
});

function backendsOf(member: string): Backends {
  try {
    return backendsSchema.parse(JSON.parse(member.slice(member.indexOf('['))));
  } catch {
    return [];
  }
}

export const countWorkers = async (redis: Redis): Promise<ReturnType<typeof count>> =>
  count(await readRoster(redis));

/** All workers as one machine, with the first device of each backend. */
export async function describeWorkers(redis: Redis): Promise<Pick<Offer, 'threads' | 'backends'>> {
  const members = (await askRoster(redis)) ?? [];
  const all = members.toSorted().flatMap(backendsOf);
  const backends = all.filter(({ name }, at) => all.findIndex((other) => other.name === name) === at);
  return { threads: count(members).threads, backends };
}

export async function inspectWorkers(redis: Redis): Promise<Inspection> {
  const members = await askRoster(redis);
  if (!members) {
    const message = isReplica(redis) ? 'Redis is a replica, and takes no writes.' : 'Redis does not answer.';
    return { causes: [{ part: 'redis', message }], workers: null };
  }
  const message = `No worker of fareloop ${VERSION} is connected. Start one with "fareloop worker".`;
  return { causes: members.length === 0 ? [{ part: 'workers', message }] : [], workers: count(members) };
}
