import { type Job, type JobType, Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { ATTEMPTS } from '../lifecycle.js';
import { type JobData, PREFIX } from './redis.js';
import type { Turn } from './turns.js';

/** Adding more at once would hold up requests. */
const JOBS_PER_CALL = 50;

export interface ListedJob {
  id: string;
  runId: string;
  /** Its first index, and how many it has. */
  first: number;
  length: number;
  state: 'waiting' | 'delayed' | 'active' | 'ended';
  read(): Promise<Job<JobData, unknown> | undefined>;
}

/** One server's jobs in a BullMQ queue that it may share with other servers. */
export class JobQueue {
  private readonly queue: Queue<JobData, unknown>;

  constructor(
    connection: Redis,
    name: string,
    private readonly serverId: string,
  ) {
    const defaultJobOptions = { attempts: ATTEMPTS, backoff: 1000, stackTraceLimit: 0 };
    this.queue = new Queue(name, { connection, prefix: PREFIX, defaultJobOptions });
    // The connection reports its own losses.
    this.queue.on('error', () => {});
  }

  /** A job that moves on while the states are read is listed under the later one. */
  async list(): Promise<ListedJob[]> {
    const states: [ListedJob['state'], JobType[]][] = [
      ['waiting', ['waiting']],
      ['active', ['active']],
      ['delayed', ['delayed']],
      ['ended', ['completed', 'failed']],
    ];
    const lists = await Promise.all(states.map(([, types]) => this.queue.getRanges(types, 0, -1, true)));
    const stateOf = new Map(lists.flatMap((ids, at) => ids.map((id) => [id, states[at][0]] as const)));
    return [...stateOf].flatMap(([id, state]) => {
      const [server, runId, first, length] = id.split('_');
      const read = () => this.queue.getJob(id);
      return server === this.serverId ? [{ id, runId, first: +first, length: +length, state, read }] : [];
    });
  }

  /** Of all servers. */
  countActive(): Promise<number> {
    return this.queue.getActiveCount();
  }

  /** BullMQ ignores a job whose id it holds already. */
  async add(turns: readonly Turn[]): Promise<void> {
    for (let from = 0; from < turns.length; from += JOBS_PER_CALL) {
      await this.queue.addBulk(
        turns.slice(from, from + JOBS_PER_CALL).map(({ run, batch: { indices } }) => ({
          name: 'simulate',
          data: { run: run.id, indices },
          opts: { jobId: [this.serverId, run.id, indices[0], indices.length].join('_') },
        })),
      );
    }
  }

  /** A job that a worker has in hand stays, so that its rows are collected if it ends first. */
  async remove({ id, state }: ListedJob): Promise<void> {
    if (state !== 'active') await this.queue.remove(id);
  }

  /** BullMQ copies every result into a stream of events, which nobody reads. */
  async forgetEvents(): Promise<void> {
    await this.queue.trimEvents(0);
  }

  close(): Promise<void> {
    return this.queue.close();
  }
}
