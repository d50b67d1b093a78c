import { randomUUID } from 'node:crypto';
import { VERSION } from '../../engine/support/version.js';
import { asBegun } from '../../experiments/first-release.js';
import type { SimulationRow } from '../../experiments/row.js';
import { parseStudy } from '../../experiments/study.js';
import { messageOf } from '../lifecycle.js';
import { type Claim, type Claims, type Offer, type Report, ROWS_PER_REQUEST } from '../machine.js';
import { StorageFault } from '../storage-fault.js';
import type { Underway } from '../store.js';
import type { Log } from './compute.js';
import type { Ledger, WantedRun } from './ledger.js';
import { Refusal, type RemoteServer } from './remote-server.js';

/** A connection that has died in silence must not use up a lease. Rows may be on a slow line. */
const PATIENCE_SECONDS = { report: 10, rows: 120, leaving: 2 };
/** Half of the smallest upload that a server takes. */
const REQUEST_CHARACTERS = 4 << 20;

/** The runs that a machine holds on a server. */
export class RemoteLedger implements Ledger {
  private readonly path = `v1/machines/${randomUUID()}`;
  private readonly requests = new Set<AbortController>();
  private readonly underway = new Map<string, Report['underway'][number]>();
  private held: string[] = [];

  constructor(
    private readonly server: RemoteServer,
    private readonly log: Log,
  ) {}

  /** Renews the claims. Answers whether they have changed. */
  async report(offer: Offer, leaseSeconds: number): Promise<boolean> {
    const report = { ...offer, leaseSeconds, underway: [...this.underway.values()] };
    this.underway.clear();
    const { runs } = await this.send<Claims>('PUT', '', PATIENCE_SECONDS.report, report);
    if (!Array.isArray(runs)) throw new Refusal(`${this.server.url} names no runs`, 404);
    const before = this.held;
    this.held = runs;
    for (const id of before) if (!runs.includes(id)) this.log(`Run ${id} needs this machine no more`);
    return String(before) !== String(runs);
  }

  /** Hands the runs back. Where that fails, their claims lapse. */
  async leave(): Promise<void> {
    for (const request of this.requests) request.abort();
    const signal = AbortSignal.timeout(1000 * PATIENCE_SECONDS.leaving);
    await this.server.ask(this.path, { method: 'DELETE', signal }).catch(() => {});
  }

  async wanted(): Promise<WantedRun[]> {
    return this.held.map((id) => ({ id }));
  }

  async open(id: string): Promise<Claim | undefined> {
    const { study: given, missing } = await this.send<Claim>('GET', `/runs/${id}`, PATIENCE_SECONDS.report);
    try {
      // What comes from a server is checked like what goes to one, and so names no file or module.
      const study = parseStudy(asBegun(given));
      this.log(`Computing run ${id} (${study.name})`);
      return { study, missing };
    } catch (error) {
      await this.fail(id, missing.slice(0, 1), messageOf(error));
      return undefined;
    }
  }

  /** The server marks a run as begun when it is claimed, and leaves out the time for which it had no machine. */
  async begin(): Promise<void> {}
  async notePause(): Promise<void> {}

  async record(id: string, rows: readonly SimulationRow[], share?: number): Promise<void> {
    const fits = rows.length <= ROWS_PER_REQUEST && JSON.stringify(rows).length <= REQUEST_CHARACTERS;
    if (fits || rows.length === 1) return this.deliver(`/runs/${id}/simulations`, { rows, share });
    const half = rows.length >> 1;
    for (const part of [rows.slice(0, half), rows.slice(half)])
      await this.record(id, part, share && (share * part.length) / rows.length);
  }

  /** It goes with the next report. */
  async noteUnderway(run: string, underway: Underway): Promise<void> {
    this.underway.set(`${run} ${underway.index}`, { run, ...underway });
  }

  async fail(id: string, indices: readonly number[], reason: string): Promise<void> {
    this.log(`warning: run ${id} has failed: ${reason}`);
    await this.deliver(`/runs/${id}/failure`, { indices, reason });
    this.held = this.held.filter((each) => each !== id);
  }

  /** Only a refusal of the content is final. Any other comes from a proxy, or ends the machine at its next report. */
  private async deliver(route: string, message: object): Promise<void> {
    await this.send('POST', route, PATIENCE_SECONDS.rows, message).catch((error: unknown) => {
      const mayPass = error instanceof Refusal && ![400, 413, 422].includes(error.status);
      throw mayPass ? new StorageFault(error.message) : error;
    });
  }

  private async send<Answer>(
    method: string,
    route: string,
    seconds: number,
    message?: object,
  ): Promise<Answer> {
    const request = new AbortController();
    const timer = setTimeout(() => request.abort(new Error('it does not answer')), 1000 * seconds);
    this.requests.add(request);
    try {
      return await this.server.ask<Answer>(this.path + route, {
        method,
        headers: { 'Content-Type': 'application/json' },
        body: message && JSON.stringify({ version: VERSION, ...message }),
        signal: request.signal,
      });
    } finally {
      clearTimeout(timer);
      this.requests.delete(request);
    }
  }
}
