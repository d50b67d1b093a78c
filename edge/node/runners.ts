import { totalmem } from 'node:os';
import { LIMITS } from '../../engine/support/limits.js';
import type { Runner } from './backlog.js';
import type { ServiceCompute, Log } from './compute.js';
import { localRunner } from './local-runner.js';

/** This machine's threads, the URL of the Redis that workers listen to, or nothing but attached machines. */
export type ComputeOn = ServiceCompute | string | null;

const noRunner: Runner = {
  batchSize: 1,
  advance: () => false,
  inspect: async () => ({ causes: [], workers: { count: 0, threads: 0 } }),
  describe: async () => ({ threads: 0, backends: [] }),
};

/** `owner` tells this process's jobs from those of others in a shared Redis. */
export async function openRunner(computeOn: ComputeOn, owner: string, log: Log): Promise<Runner> {
  if (computeOn === null) return noRunner;
  if (typeof computeOn !== 'string') return localRunner(computeOn, simulationBytesOf(computeOn));
  const [{ connectRedis }, { RedisRunner }] = await Promise.all([
    import('./redis.js'),
    import('./redis-runner.js'),
  ]);
  // A command must fail when Redis has gone, so that the backlog goes on with its other work.
  const redis = await connectRedis(computeOn, { maxRetriesPerRequest: 0, commandTimeout: 30_000 }, log);
  return new RedisRunner(redis, owner);
}

/**
 * A lane's share of the memory, where at most `mostLanes` count. Simulations share it with the process that hands them
 * out, which must outlive them.
 */
export function simulationBytesOf(computeOn: ComputeOn, mostLanes = Infinity): number {
  if (computeOn === null || typeof computeOn === 'string') return LIMITS.simulationBytes;
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.min(LIMITS.simulationBytes, Math.floor((0.7 * memory) / Math.min(mostLanes, computeOn.lanes)));
}
