import { setTimeout as sleep } from 'node:timers/promises';
import type { SimulationRow } from '../../experiments/row.js';
import type { Study } from '../../experiments/study-fields.js';
import type { Dispatcher } from '../host.js';
import { ATTEMPTS, messageOf } from '../lifecycle.js';
import type { Offer } from '../machine.js';
import type { Inspection } from '../readiness.js';
import { isStorageFault, publicCause } from '../storage-fault.js';
import type { Log } from './compute.js';
import type { Ledger } from './ledger.js';
import { type OpenRun, openRun } from './open-run.js';
import type { Turn } from './turns.js';

const BUSY_MILLISECONDS = 200;
const IDLE_MILLISECONDS = 10_000;
const CLOSING_MILLISECONDS = 500;
const STORAGE_RETRY_MILLISECONDS = 3000;
/** A longer time between two rounds that could compute means that the process slept, or had no workers. */
const PAUSE_MILLISECONDS = 3000;

/** A way to compute what a backlog lacks. */
export interface Runner {
  /** For `batchSimulations`. */
  readonly batchSize: number;
  /** Called after every change, and several times a second while there is work. Answers whether it can compute. */
  advance(backlog: Backlog): boolean | Promise<boolean>;
  inspect(): Promise<Inspection>;
  describe(): Promise<Pick<Offer, 'threads' | 'backends'>>;
  /** The study's run is wanted no more. */
  forget?(study: Study): void;
  close?(): Promise<void>;
}

/** Keeps the work in hand in step with a ledger. Starting, cancelling and resuming after a crash are all that one step. */
export class Backlog implements Dispatcher {
  /** Oldest first. */
  readonly runs = new Map<string, OpenRun>();
  /** Since the server started. */
  finishedSimulations = 0;
  private readonly stalledWrites = new Map<unknown, Error>();
  private alarm = new AbortController();
  private closed = false;
  private lastFault = '';
  /** The end of the last round that had work and could compute. */
  private computingAt: number | null = null;
  private readonly loop: Promise<void>;

  constructor(
    private readonly ledger: Ledger,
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
    await this.patiently(run, () => this.ledger.begin(run.id));
  }

  async record({ run, batch }: Turn, rows: readonly SimulationRow[]): Promise<void> {
    await this.patiently(run, () => this.ledger.record(run.id, rows, batch.share));
    this.finishedSimulations += rows.length;
    run.batches.delete(batch.indices[0]);
    if (run.batches.size === 0) this.alarm.abort();
  }

  /** Keeps rows that no open run waits for, such as those of one that was cancelled a moment ago. */
  async recordLate(id: string, rows: readonly SimulationRow[]): Promise<void> {
    await this.ledger.record(id, rows);
  }

  /** Notes that `part` of a batch is done. Nothing is lost if that fails. */
  noteUnderway({ run, batch }: Turn, part: number): void {
    this.ledger.noteUnderway(run.id, { index: batch.indices[0], share: part * batch.share }).catch(() => {});
  }

  async inspect(): Promise<Inspection> {
    const { causes, workers } = await this.runner.inspect();
    const [fault] = this.stalledWrites.values();
    if (fault) causes.push({ part: 'storage', message: `Runs wait to be stored: ${publicCause(fault)}.` });
    return { causes, workers };
  }

  async fail(run: OpenRun, batch: readonly number[], reason: string): Promise<void> {
    if (run.ended.signal.aborted) return;
    await this.patiently(run, () => this.ledger.fail(run.id, batch, reason));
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
      for (;;) {
        try {
          return await write();
        } catch (error) {
          if (this.closed) return undefined;
          if (!isStorageFault(error)) throw error;
          this.report(error);
          // A row is still worth storing when its run has ended, or gone to another machine, but not worth waiting for.
          if (run.ended.signal.aborted) return undefined;
          this.stalledWrites.set(write, error);
          await pause(STORAGE_RETRY_MILLISECONDS, run.ended.signal);
        }
      }
    } finally {
      this.stalledWrites.delete(write);
    }
  }

  private async keepUp(): Promise<void> {
    await this.ledger.notePause().catch((error: unknown) => this.report(error));
    while (!this.closed) {
      this.alarm = new AbortController();
      try {
        await this.refresh();
        if (await this.runner.advance(this)) await this.noteComputing();
      } catch (error) {
        this.report(error);
      }
      await pause(this.runs.size > 0 ? BUSY_MILLISECONDS : IDLE_MILLISECONDS, this.alarm.signal);
    }
  }

  private async noteComputing(): Promise<void> {
    const gap = Date.now() - (this.computingAt ?? Infinity);
    this.computingAt = Date.now();
    if (gap > PAUSE_MILLISECONDS) await this.ledger.notePause(gap);
  }

  private async refresh(): Promise<void> {
    const wanted = await this.ledger.wanted();
    for (const [id, { ended, study }] of this.runs) {
      const isWanted = wanted.some((run) => run.id === id);
      // One that was stopped and is wanted has been resumed since, and is opened anew.
      if (isWanted && !ended.signal.aborted) continue;
      ended.abort();
      this.runs.delete(id);
      if (!isWanted) this.runner.forget?.(study);
    }
    this.computingAt = this.runs.size > 0 ? (this.computingAt ?? Date.now()) : null;
    for (const { id } of wanted) if (!this.runs.has(id)) await this.open(id);

    const { id = '', finish } = wanted.find((run) => run.finish) ?? {};
    const open = this.runs.get(id);
    if (!open || !finish) return;
    open.finishing ??= this.attempt(open, [], () => this.patiently(open, finish)).catch((error: unknown) =>
      this.report(error),
    );
  }

  private async open(id: string): Promise<void> {
    const claim = await this.ledger.open(id);
    if (claim && !this.closed)
      this.runs.set(id, openRun(id, claim.study, claim.missing, this.runner.batchSize));
  }
}

export const pause = (milliseconds: number, signal: AbortSignal): Promise<void> =>
  sleep(milliseconds, undefined, { signal }).catch(() => {});
