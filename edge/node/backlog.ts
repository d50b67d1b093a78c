import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { batchSimulations } from '../../experiments/batches.js';
import { planStudy } from '../../experiments/plan.js';
import type { SimulationRow } from '../../experiments/row.js';
import type { Study } from '../../experiments/study-fields.js';
import type { Dispatcher, Services } from '../host.js';
import { ATTEMPTS, awaitsArtifacts, failRun, finishRun, messageOf } from '../lifecycle.js';
import type { Run } from '../run.js';
import type { Log } from './compute.js';

const BUSY_MILLISECONDS = 200;
const IDLE_MILLISECONDS = 10_000;
const STORAGE_RETRY_MILLISECONDS = 3000;

export interface OpenRun {
  id: string;
  study: Study;
  /** What it still lacks, in the order of the plan. */
  batches: Set<number[]>;
  /** Aborted when the run has ended, or the server closes. */
  ended: AbortController;
  finishing?: Promise<void>;
}

/** A way to compute what a backlog lacks. */
export interface Runner {
  /** For `batchSimulations`. */
  readonly batchSize: number;
  /** Called after every change, and several times a second while there is work. */
  advance(backlog: Backlog): void | Promise<void>;
}

/** Such as a full disk. It says nothing about the run, which waits for it to pass. */
const isStorageFault = (error: unknown): boolean =>
  error instanceof Error && ('syscall' in error || /^(Libsql|SQLite3)/.test(error.name));

/** Keeps the work in hand in step with the store. Starting, cancelling and resuming after a crash are all that one step. */
export class Backlog implements Dispatcher {
  /** Oldest first. */
  readonly runs = new Map<string, OpenRun>();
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

  stop(): void {
    this.alarm.abort();
  }

  async close(): Promise<void> {
    this.closed = true;
    this.alarm.abort();
    for (const run of this.runs.values()) run.ended.abort();
    await this.loop;
  }

  async begin(run: OpenRun): Promise<void> {
    await this.patiently(run, () => this.services.store.begin(run.id));
  }

  async record(run: OpenRun, batch: number[], rows: readonly SimulationRow[]): Promise<void> {
    await this.patiently(run, () => this.services.store.record(run.id, rows));
    run.batches.delete(batch);
    if (run.batches.size === 0) this.alarm.abort();
  }

  async fail(run: OpenRun, batch: readonly number[], reason: string): Promise<void> {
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
    if (messageOf(error) !== this.lastFault) this.log(`warning: ${messageOf(error)}; trying again`);
    this.lastFault = messageOf(error);
  }

  /** Waits out a fault of the storage, so that nothing computed is lost to it. */
  private async patiently(run: OpenRun, write: () => Promise<unknown>): Promise<unknown> {
    while (!run.ended.signal.aborted) {
      try {
        return await write();
      } catch (error) {
        if (!isStorageFault(error)) throw error;
        this.report(error);
        await pause(STORAGE_RETRY_MILLISECONDS, run.ended.signal);
      }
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
      if (active.some((run) => run.id === id)) continue;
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
    const missing = planStudy(study, await this.services.store.missing(run));
    const batches = batchSimulations(missing, this.runner.batchSize).map((batch) =>
      batch.map(({ index }) => index),
    );
    if (this.closed) return;
    const ended = new AbortController();
    setMaxListeners(0, ended.signal);
    this.runs.set(run.id, { id: run.id, study, batches: new Set(batches), ended });
  }
}

const pause = (milliseconds: number, signal: AbortSignal): Promise<void> =>
  sleep(milliseconds, undefined, { signal }).catch(() => {});
