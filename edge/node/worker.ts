import { setTimeout as sleep } from 'node:timers/promises';
import { type Job, WaitingError, Worker } from 'bullmq';
import { asBegun } from '../../experiments/first-release.js';
import type { SimulationRow } from '../../experiments/row.js';
import type { Study } from '../../experiments/study-fields.js';
import { parseStudy } from '../../experiments/study.js';
import type { ServiceCompute, Log } from './compute.js';
import {
  BLOCKING_SECONDS,
  connectRedis,
  isReplica,
  type JobData,
  PREFIX,
  QUEUE,
  SPARE_QUEUE,
  studyKey,
} from './redis.js';
import { enrol } from './roster.js';

/** A dead worker's jobs go to another within ten seconds. Threads do the computing, so a live one renews its locks in time. */
const TIMING = { lockDuration: 6000, lockRenewTime: 2000, stalledInterval: 2000, runRetryDelay: 1000 };
/** A job that outlives this many workers is taken to be what kills them. */
const MOST_STALLS = 5;
const CANCEL_CHECK_MILLISECONDS = 1000;
/** A server has connected again and done a round by then. */
const OFFER_MILLISECONDS = 4000;
/** Jobs that are not handed back by then go to another worker when their locks lapse. */
const CLOSING_MILLISECONDS = 700;
/** Runs take turns, and checking a study can take as long as a simulation. */
const REMEMBERED_STUDIES = 50;

/** Computes queued simulations until it is closed. Closing hands back those in hand. */
export async function startWorker(
  url: string,
  compute: ServiceCompute,
  log: Log,
): Promise<{ close(): Promise<void> }> {
  // BullMQ insists that a worker's commands wait for the connection.
  const redis = await connectRedis(url, { maxRetriesPerRequest: null }, log);
  const inHand = new Set<AbortController>();
  let closing = false;
  const studies = new Map<string, Study>();
  const leave = await enrol(redis, compute.lanes, await compute.backends());

  async function studyOf(run: string): Promise<Study | null> {
    if (studies.has(run)) return studies.get(run)!;
    const text = await redis.get(studyKey(run));
    if (text === null) return null;
    // What comes from Redis is checked like what comes over HTTP, and so names no file or module.
    const study = parseStudy(asBegun(JSON.parse(text)));
    studies.set(run, study);
    if (studies.size > REMEMBERED_STUDIES) studies.delete(studies.keys().next().value!);
    log(`Computing run ${run} (${study.name})`);
    return study;
  }

  /** A Redis that has lost its data looks like a cancelled run, until the server offers the study again. */
  async function forgetUnlessOffered(run: string): Promise<void> {
    await sleep(OFFER_MILLISECONDS, null, { ref: false });
    const study = studies.get(run);
    if (study && !(await redis.exists(studyKey(run)))) compute.forget(study);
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
      const tell = (part: number): unknown =>
        redis.status === 'ready' && job.updateProgress(part).catch(() => {});
      return study && (await compute.run(study, indices, stop.signal, tell));
    } catch (error) {
      if (!stop.signal.aborted) throw error;
      if (closing) {
        await job.moveToWait(token);
        throw new WaitingError();
      }
      forgetUnlessOffered(run).catch(() => {});
      return null;
    } finally {
      clearInterval(watch);
      inHand.delete(stop);
    }
  }

  const workers = Object.entries({ [QUEUE]: compute.lanes, [SPARE_QUEUE]: 1 }).map(([queue, concurrency]) =>
    new Worker(queue, simulate, {
      connection: redis,
      prefix: PREFIX,
      concurrency,
      maxStalledCount: MOST_STALLS,
      drainDelay: BLOCKING_SECONDS,
      ...TIMING,
    })
      .on('failed', (job, error) => log(`warning: a job of run ${job?.data.run} failed: ${error.message}`))
      // The connection reports its own losses.
      .on(
        'error',
        (error) =>
          redis.status === 'ready' &&
          !isReplica(redis) &&
          !('syscall' in error) &&
          log(`warning: ${error.message}`),
      ),
  );

  return {
    async close() {
      closing = true;
      // Without Redis, nothing can be handed back, and waiting would never end.
      const closed = Promise.all([
        leave(),
        ...workers.map((worker) => worker.close(redis.status !== 'ready')),
      ]);
      for (const stop of inHand) stop.abort();
      await Promise.race([closed.catch(() => {}), sleep(CLOSING_MILLISECONDS, null, { ref: false })]);
      redis.disconnect();
    },
  };
}
