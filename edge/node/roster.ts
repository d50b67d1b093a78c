import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Redis } from 'ioredis';
import { sum } from '../../engine/support/sum.js';
import { VERSION } from '../../engine/support/version.js';
import type { Inspection } from '../readiness.js';
import { PREFIX } from './redis.js';

/* The workers of this version: a sorted set of "threads_id", scored by when each last reported on Redis's own clock. */

const ROSTER = `${PREFIX}:workers:${VERSION}`;
const REPORT_MILLISECONDS = 2000;
const SILENT_SECONDS = 7;
const ANSWER_MILLISECONDS = 2000;

const secondsNow = async (redis: Redis): Promise<number> => Number((await redis.time())[0]);

/** Keeps a worker on the roster. Answers with the function that takes it off. */
export async function enrol(redis: Redis, threads: number): Promise<() => Promise<unknown>> {
  const member = `${threads}_${randomUUID()}`;
  async function report(): Promise<void> {
    if (redis.status !== 'ready') return;
    const now = await secondsNow(redis);
    await redis.zadd(ROSTER, now, member);
    await redis.zremrangebyscore(ROSTER, '-inf', now - SILENT_SECONDS);
  }
  await report();
  const timer = setInterval(() => report().catch(() => {}), REPORT_MILLISECONDS);
  return () => {
    clearInterval(timer);
    return redis.zrem(ROSTER, member);
  };
}

export async function countWorkers(redis: Redis): Promise<NonNullable<Inspection['workers']>> {
  const members = await redis.zrangebyscore(ROSTER, (await secondsNow(redis)) - SILENT_SECONDS, '+inf');
  return { count: members.length, threads: sum(members.map((member) => parseInt(member) || 0)) };
}

export async function inspectWorkers(redis: Redis): Promise<Inspection> {
  const late = sleep(ANSWER_MILLISECONDS, null, { ref: false });
  const workers =
    redis.status === 'ready' ? await Promise.race([countWorkers(redis).catch(() => null), late]) : null;
  if (!workers) return { causes: [{ part: 'redis', message: 'Redis does not answer.' }], workers };
  const message = `No worker of fareloop ${VERSION} is connected. Start one with "fareloop worker".`;
  return { causes: workers.count === 0 ? [{ part: 'workers', message }] : [], workers };
}
