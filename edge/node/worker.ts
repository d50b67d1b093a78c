import { type Job, WaitingError, Worker } from 'bullmq';
import type { SimulationRow } from '../../experiments/row.js';
import type { Study } from '../../experiments/study-fields.js';
import { parseStudy } from '../../experiments/study.js';
import type { Compute, Log } from './compute.js';
import { connectRedis, type JobData, PREFIX, QUEUE, studyKey } from './redis.js';

/** A dead worker's jobs go to another within ten seconds. Threads do the computing, so a live one renews its locks in time. */
const TIMING = { lockDuration: 6000, lockRenewTime: 2000, stalledInterval: 2000, runRetryDelay: 1000 };
/** A job that outlives this many workers is taken to be what kills them. */
const MOST_STALLS = 5;
const CANCEL_CHECK_MILLISECONDS = 1000;

/** Computes queued simulations until it is closed. Closing hands back those in hand. */
export async function startWorker(
  url: string,
  compute: Compute,
  log: Log,
): Promise<{ close(): Promise<void> }> {
  // BullMQ insists that a worker's commands wait for the connection.
  const redis = await connectRedis(url, { maxRetriesPerRequest: null }, log);
  const inHand = new Set<AbortController>();
  let closing = false;
  let latest: { run: string; study: Study } | undefined;

  async function studyOf(run: string): Promise<Study | null> {
    if (latest?.run === run) return latest.study;
    const text = await redis.get(studyKey(run));
    if (text === null) return null;
    // What comes from Redis is checked like what comes over HTTP, and so names no file or module.
    latest = { run, study: parseStudy(JSON.parse(text)) };
    log(`Computing run ${run} (${latest.study.name})`);
    return latest.study;
  }

  async function simulate(job: Job<JobData>, token?: string): Promise<SimulationRow[] | null> {
    const { run, indices } = job.data;
    const stop = new AbortController();
    inHand.add(stop);
    const stopIfUnwanted = (): void => {
      if (redis.status === 'ready')
        redis.exists(studyKey(run)).then(
          (wanted) => wanted || stop.abort(),
          () => {},
        );
    };
    const watch = setInterval(stopIfUnwanted, CANCEL_CHECK_MILLISECONDS);
    try {
      const study = await studyOf(run);
      return study && (await compute.run(study, indices, stop.signal));
    } catch (error) {
      if (!stop.signal.aborted) throw error;
      if (!closing) return null;
      await job.moveToWait(token);
      throw new WaitingError();
    } finally {
      clearInterval(watch);
      inHand.delete(stop);
    }
  }

  const worker = new Worker(QUEUE, simulate, {
    connection: redis,
    prefix: PREFIX,
    concurrency: compute.lanes,
    maxStalledCount: MOST_STALLS,
    ...TIMING,
  });
  worker.on('failed', (job, error) => log(`warning: a job of run ${job?.data.run} failed: ${error.message}`));
  // The connection reports its own losses.
  worker.on(
    'error',
    (error) => redis.status === 'ready' && !('syscall' in error) && log(`warning: ${error.message}`),
  );

  return {
    async close() {
      closing = true;
      // Without Redis, nothing can be handed back, and waiting would never end.
      const closed = worker.close(redis.status !== 'ready');
      for (const stop of inHand) stop.abort();
      await closed;
      redis.disconnect();
    },
  };
}
