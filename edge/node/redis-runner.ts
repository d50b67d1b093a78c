import type { Redis } from 'ioredis';
import { sum } from '../../engine/support/sum.js';
import { rowSchema, type SimulationRow } from '../../experiments/row.js';
import type { Inspection } from '../readiness.js';
import type { Backlog, Runner } from './backlog.js';
import type { OpenRun } from './open-run.js';
import { JobQueue, type ListedJob } from './redis-jobs.js';
import { QUEUE, SPARE_QUEUE, studyKey } from './redis.js';
import { countWorkers, describeWorkers, inspectWorkers } from './roster.js';
import { type Turn, Turns } from './turns.js';

/** Redis holds only what the workers will soon need, so that the choice of what comes next stays with the server. */
const SECONDS_AHEAD = 1;
const MOST_WAITING = 1000;
const STUDY_SECONDS = 7 * 86_400;
const PROGRESS_MILLISECONDS = 1000;

type WantedJob = ListedJob & Turn;

const plannedSeconds = (turns: readonly Turn[]): number => sum(turns.map(({ batch }) => batch.seconds));
const batchesOf = (turns: readonly Turn[]) => new Set(turns.map(({ batch }) => batch));

/**
 * Hands batches to workers through BullMQ. It trusts Redis with nothing: every round compares the jobs that are there
 * with what the runs lack, so it is all the same whether Redis has kept its data, lost it, or gone back in time.
 */
export class RedisRunner implements Runner {
  readonly batchSize = 1;
  private readonly main: JobQueue;
  private readonly spare: JobQueue;
  private readonly turns = new Turns();
  private readonly offered = new Set<string>();
  private readonly begun = new WeakSet<OpenRun>();
  private progressReadAt = 0;

  constructor(
    private readonly redis: Redis,
    serverId: string,
  ) {
    [this.main, this.spare] = [QUEUE, SPARE_QUEUE].map((name) => new JobQueue(redis, name, serverId));
  }

  async advance(backlog: Backlog): Promise<boolean> {
    if (this.redis.status !== 'ready') return false;
    const main = await this.settle(backlog, this.main);
    const spare = await this.settle(backlog, this.spare);
    const workers = await countWorkers(this.redis);

    const added = this.chooseTurns(backlog, main, spare, Math.max(1, workers.threads));
    const isCrowded = workers.count > 0 && (await this.main.countActive()) >= workers.threads;
    const spared = isCrowded ? this.chooseSpareTurns(backlog, main, spare) : [];
    const sparedBatches = batchesOf(spared);

    await this.offerStudies(backlog, [...main, ...spare, ...added, ...spared]);
    for (const job of main) if (sparedBatches.has(job.batch)) await this.main.remove(job);
    await this.main.add(added.filter(({ batch }) => !sparedBatches.has(batch)));
    await this.spare.add(spared);
    await this.readProgress(backlog, [...main, ...spare]);
    return workers.count > 0;
  }

  inspect(): Promise<Inspection> {
    return inspectWorkers(this.redis);
  }

  describe(): ReturnType<Runner['describe']> {
    return describeWorkers(this.redis);
  }

  async close(): Promise<void> {
    await Promise.all([this.main.close(), this.spare.close()]);
    this.redis.disconnect();
  }

  /** Collects the jobs that have ended, removes those that no run wants, and answers with the rest. */
  private async settle(backlog: Backlog, queue: JobQueue): Promise<WantedJob[]> {
    const wanted: WantedJob[] = [];
    const jobs = await queue.list();
    for (const job of jobs) {
      const run = backlog.runs.get(job.runId);
      const batch = run?.batches.get(job.first);
      const turn = run && batch?.indices.length === job.length ? { run, batch } : undefined;
      if (turn && (job.state === 'active' || job.state === 'ended')) {
        if (queue === this.main) this.turns.sawComputing(turn.run);
        if (!this.begun.has(turn.run)) await backlog.begin(turn.run);
        this.begun.add(turn.run);
      }
      if (job.state === 'ended') await this.collect(backlog, job, turn);
      if (turn && job.state !== 'ended') wanted.push({ ...job, ...turn });
      else await queue.remove(job);
    }
    if (jobs.some(({ state }) => state === 'ended')) await queue.forgetEvents();
    return wanted;
  }

  private async collect(backlog: Backlog, listed: ListedJob, turn?: Turn): Promise<void> {
    const job = await listed.read();
    if (!job?.finishedOn) return;
    if (await job.isFailed()) return turn && backlog.fail(turn.run, turn.batch.indices, job.failedReason);
    // A worker that found no study gives nothing, and a later round adds the job again.
    if (!Array.isArray(job.returnvalue)) return;
    const rows: SimulationRow[] = rowSchema.array().safeParse(job.returnvalue).data ?? [];
    const answers = (indices: number[]): boolean =>
      String(rows.map(({ index }) => index)) === String(indices);
    if (turn && answers(turn.batch.indices)) await backlog.record(turn, rows);
    else if (answers(job.data.indices)) await backlog.recordLate(listed.runId, rows);
    else if (turn)
      await backlog.fail(turn.run, turn.batch.indices, 'a worker answered with rows that are not valid');
  }

  /** Enough for every thread, and for the time until the next rounds. */
  private chooseTurns(backlog: Backlog, main: WantedJob[], spare: WantedJob[], threads: number): Turn[] {
    const taken = batchesOf([...main, ...spare]);
    const waiting = main.filter(({ state }) => state === 'waiting');
    const added: Turn[] = [];
    let ahead = plannedSeconds(waiting);
    while (main.length + added.length <= threads || ahead < threads * SECONDS_AHEAD) {
      const turn =
        waiting.length + added.length < MOST_WAITING && this.turns.next(backlog.runs.values(), taken);
      if (!turn) break;
      added.push(turn);
      taken.add(turn.batch);
      ahead += turn.batch.seconds;
    }
    return added;
  }

  /** A job that still waits in the main queue may move. */
  private chooseSpareTurns(backlog: Backlog, main: WantedJob[], spare: WantedJob[]): Turn[] {
    const taken = batchesOf([...main.filter(({ state }) => state !== 'waiting'), ...spare]);
    const added: Turn[] = [];
    let ahead = plannedSeconds(spare.filter(({ state }) => state === 'waiting'));
    while (ahead < SECONDS_AHEAD && spare.length + added.length < MOST_WAITING) {
      const turn = this.turns.nextSpare(backlog.runs.values(), taken);
      if (!turn) break;
      added.push(turn);
      taken.add(turn.batch);
      ahead += turn.batch.seconds;
    }
    return added;
  }

  /** A worker stops a job whose study has gone. */
  private async offerStudies(backlog: Backlog, turns: readonly Turn[]): Promise<void> {
    for (const { id, study } of new Set(turns.map(({ run }) => run))) {
      this.offered.add(id);
      const isThere = await this.redis.expire(studyKey(id), STUDY_SECONDS);
      if (!isThere) await this.redis.set(studyKey(id), JSON.stringify(study), 'EX', STUDY_SECONDS);
    }
    for (const id of this.offered) {
      if (backlog.runs.has(id)) continue;
      await this.redis.del(studyKey(id));
      this.offered.delete(id);
    }
  }

  private async readProgress(backlog: Backlog, jobs: readonly WantedJob[]): Promise<void> {
    if (Date.now() - this.progressReadAt < PROGRESS_MILLISECONDS) return;
    this.progressReadAt = Date.now();
    for (const job of jobs) {
      const part = job.state === 'active' && (await job.read())?.progress;
      if (typeof part === 'number' && part > 0 && part <= 1) backlog.noteUnderway(job, part);
    }
  }
}
