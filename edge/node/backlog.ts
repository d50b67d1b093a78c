import { setTimeout as sleep } from 'node:timers/promises';
import type { SimulationRow } from '../../experiments/row.js';
import type { Dispatcher, Services } from '../host.js';
import { ATTEMPTS, awaitsArtifacts, failRun, finishRun, messageOf } from '../lifecycle.js';
import type { Inspection } from '../readiness.js';
import type { Run } from '../run.js';
import { isStorageFault, publicCause } from '../storage-fault.js';
import type { Log } from './compute.js';
import { type OpenRun, openRun } from './open-run.js';
import type { Turn } from './turns.js';

const BUSY_MILLISECONDS = 200;
const IDLE_MILLISECONDS = 10_000;
const CLOSING_MILLISECONDS = 500;
const STORAGE_RETRY_MILLISECONDS = 3000;

/** A way to compute what a backlog lacks. */
export interface Runner {
  /** For `batchSimulations`. */
  readonly batchSize: number;
  /** Called after every change, and several times a second while there is work. */
  advance(backlog: Backlog): void | Promise<void>;
  inspect(): Promise<Inspection>;
}

/** Keeps the work in hand in step with the store. Starting, cancelling and resuming after a crash are all that one step. */
export class Backlog implements Dispatcher {
  /** Oldest first. */
  readonly runs = new Map<string, OpenRun>();
  /** Since the server started. */
  finishedSimulations = 0;
  private readonly stalledWrites = new Map<unknown, Error>();
  private alarm = new AbortController();
  private closed = false;
  private lastFault = '';
  private readonly loop: Promise<void>;

  constructor(
    private readonly services: Services,
    private readonly runner: Runner,
    private readonly log: Log,
  ) {
    this.loop = this.keepUp();
  }

  async start(): Promise<void> {
    this.alarm.abort();
  }

  stop(id: string): void {
    this.runs.get(id)?.ended.abort();
    this.alarm.abort();
  }

  async close(): Promise<void> {
    this.closed = true;
    this.alarm.abort();
    for (const run of this.runs.values()) run.ended.abort();
    // A round may be waiting on a connection that has died.
    await Promise.race([this.loop, sleep(CLOSING_MILLISECONDS, null, { ref: false })]);
  }

  async begin(run: OpenRun): Promise<void> {
    await this.patiently(run, () => this.services.store.begin(run.id));
  }

  async record({ run, batch }: Turn, rows: readonly SimulationRow[]): Promise<void> {
    await this.patiently(run, () => this.services.store.record(run.id, rows, batch.share));
    this.finishedSimulations += rows.length;
    run.batches.delete(batch.indices[0]);
    if (run.batches.size === 0) this.alarm.abort();
  }

  /** Keeps rows that no open run waits for, such as those of one that was cancelled a moment ago. */
  async recordLate(id: string, rows: readonly SimulationRow[]): Promise<void> {
    await this.services.store.record(id, rows);
  }

  /** Notes that `part` of a batch is done. Nothing is lost if that fails. */
  noteUnderway({ run, batch }: Turn, part: number): void {
    this.services.store.noteUnderway(run.id, batch.indices[0], part * batch.share).catch(() => {});
  }

  async inspect(): Promise<Inspection> {
    const { causes, workers } = await this.runner.inspect();
    const [fault] = this.stalledWrites.values();
    if (fault) causes.push({ part: 'storage', message: `Runs wait to be stored: ${publicCause(fault)}.` });
    return { causes, workers };
  }

  async fail(run: OpenRun, batch: readonly number[], reason: string): Promise<void> {
    if (run.ended.signal.aborted) return;
    await this.patiently(run, () => failRun(this.services.store, run.id, batch, reason));
    run.ended.abort();
    this.alarm.abort();
  }

  /** Does `work` for the simulations of `batch`, and fails their run if it keeps throwing. */
  async attempt(run: OpenRun, batch: readonly number[], work: () => Promise<unknown>): Promise<void> {
    for (let attempt = 1; !run.ended.signal.aborted; attempt++) {
      try {
        await work();
        return;
      } catch (error) {
        if (attempt === ATTEMPTS) return this.fail(run, batch, messageOf(error));
      }
    }
  }

  private report(error: unknown): void {
    if (this.closed) return;
    if (messageOf(error) !== this.lastFault) this.log(`warning: ${messageOf(error)}; trying again`);
    this.lastFault = messageOf(error);
  }

  /** Waits out a fault of the storage, so that nothing computed is lost to it. */
  private async patiently(run: OpenRun, write: () => Promise<unknown>): Promise<unknown> {
    try {
      do {
        try {
          return await write();
        } catch (error) {
          if (this.closed) return undefined;
          if (!isStorageFault(error)) throw error;
          this.report(error);
          this.stalledWrites.set(write, error);
          await pause(STORAGE_RETRY_MILLISECONDS, run.ended.signal);
        }
      } while (!run.ended.signal.aborted);
    } finally {
      this.stalledWrites.delete(write);
    }
  }

  private async keepUp(): Promise<void> {
    while (!this.closed) {
      this.alarm = new AbortController();
      try {
        await this.refresh();
        await this.runner.advance(this);
      } catch (error) {
        this.report(error);
      }
      await pause(this.runs.size > 0 ? BUSY_MILLISECONDS : IDLE_MILLISECONDS, this.alarm.signal);
    }
  }

  private async refresh(): Promise<void> {
    const active = await this.services.store.active();
    for (const [id, { ended }] of this.runs) {
      // One that was stopped and is active has been resumed since, and is opened anew.
      if (!ended.signal.aborted && active.some((run) => run.id === id)) continue;
      ended.abort();
      this.runs.delete(id);
    }
    for (const run of active) if (!this.runs.has(run.id)) await this.open(run);

    const complete = active.find(awaitsArtifacts);
    const open = complete && this.runs.get(complete.id);
    if (!open) return;
    const finish = () => this.patiently(open, () => finishRun(this.services, complete));
    open.finishing ??= this.attempt(open, [], finish).catch((error: unknown) => this.report(error));
  }

  private async open(run: Run): Promise<void> {
    const study = await this.services.store.study(run.id);
    if (!study) return;
    const missing = await this.services.store.missing(run);
    if (!this.closed) this.runs.set(run.id, openRun(run.id, study, missing, this.runner.batchSize));
  }
}

const pause = (milliseconds: number, signal: AbortSignal): Promise<void> =>
  sleep(milliseconds, undefined, { signal }).catch(() => {});
