import { MACHINE_LIMITS } from '../engine/support/limits.js';
import type { Database, Statement } from './database.js';
import type { Machine, Report } from './machine.js';
import { ACTIVE, skipPause } from './run-record.js';

/** In SQL: a run that has work for a machine. */
const WANTS_MACHINE = `runs.needs_machine AND ${ACTIVE} AND done < total`;
const HELD = `FROM runs WHERE machine_id = machines.id AND ${WANTS_MACHINE}`;
/** Of a machine, where ?1 is the time. */
const IS_ABLE = 'claims_until > ?1 AND threads > 0';
const FITS = 'machines.simulation_bytes >= runs.simulation_bytes';
const IS_CLAIMED =
  'EXISTS (SELECT 1 FROM machines WHERE machines.id = runs.machine_id AND claims_until > ?1)';

/**
 * The oldest run that the machine ?2 should take now.
 * - It takes one while it has a thread to spare, but leaves it to a machine that has no run at all.
 * - When it has been out of touch itself, the fault may have been the server's. So for the time of one lease, ?3, it
 *   takes over no lapsed claim, and the holder can report again.
 */
const NEXT_RUN = `
  WITH me AS (SELECT *, (SELECT total(total - done) ${HELD}) AS lacking FROM machines WHERE id = ?2)
  SELECT runs.id FROM runs, me
  WHERE ${WANTS_MACHINE} AND me.simulation_bytes >= runs.simulation_bytes AND me.lacking < me.threads
    AND (machine_id IS NULL OR (NOT ${IS_CLAIMED} AND me.back_at + ?3 <= ?1))
    AND (me.lacking = 0
      OR NOT EXISTS (SELECT 1 FROM machines WHERE ${IS_ABLE} AND ${FITS} AND NOT EXISTS (SELECT 1 ${HELD})))
  ORDER BY position LIMIT 1`;

const rememberedSince = (now: number): number => now - 1000 * MACHINE_LIMITS.rememberedSeconds;

interface MachineRecord extends Omit<Machine, 'backends' | 'seenAt'> {
  backends: string;
  seenAt: number;
}

/** The attached machines and their claims. A report states all that matters, so one that is lost or doubled does no harm. */
export class MachineStore {
  constructor(private readonly database: Database) {}

  /** Renews the claims of a machine, and perhaps gives it one more. Answers with all runs that it holds. */
  report(id: string, report: Report): Promise<{ id: string; lapses: number }[]> {
    const { name, backends, threads, simulationBytes, leaseSeconds } = report;
    const [now, lease] = [Date.now(), 1000 * leaseSeconds];
    const ofNextRun = (sql: string): Statement => [`${sql} WHERE id = (${NEXT_RUN})`, now, id, lease];
    return this.database(
      ['DELETE FROM machines WHERE seen_at < ?', rememberedSince(now)],
      [
        `INSERT INTO machines VALUES (?2, ?4, ?5, ?6, ?7, ?1, ?1 + ?3, iif(?6 > 0, ?1 + ?3, 0), 0)
         ON CONFLICT DO UPDATE SET name = ?4, backends = ?5, threads = ?6, simulation_bytes = ?7, seen_at = ?1,
           present_until = ?1 + ?3, claims_until = max(claims_until, excluded.claims_until),
           back_at = iif(present_until < ?1, ?1, back_at)`,
        now,
        id,
        lease,
        name,
        JSON.stringify(backends),
        threads,
        simulationBytes,
      ],
      ofNextRun(`UPDATE runs SET ${skipPause('?1 - updated_at')}`),
      ofNextRun(
        `UPDATE runs SET machine_id = ?2, lapses = lapses + (machine_id IS NOT NULL), status = 'running',
           started_at = coalesce(started_at, ?1), updated_at = ?1`,
      ),
      [`SELECT id, lapses FROM runs WHERE machine_id = ? AND ${WANTS_MACHINE} ORDER BY position`, id],
    );
  }

  /** Hands its runs back at once. */
  async leave(id: string): Promise<void> {
    await this.database(
      ['UPDATE machines SET present_until = 0, claims_until = 0 WHERE id = ?', id],
      [`UPDATE runs SET machine_id = NULL WHERE machine_id = ? AND ${ACTIVE}`, id],
    );
  }

  /** The name of the machine, if it holds the run. */
  async holder(id: string, run: string): Promise<string | undefined> {
    const sql = `SELECT name FROM machines WHERE id = ? AND EXISTS (SELECT 1 ${HELD} AND runs.id = ?)`;
    return (await this.database<{ name: string }>([sql, id, run])).at(0)?.name;
  }

  /** Those that were attached of late, by name. One that is away is left out once it has come again. */
  async list(): Promise<Machine[]> {
    const now = Date.now();
    const records = await this.database<MachineRecord>([
      `SELECT name, backends, threads, simulation_bytes AS simulationBytes, seen_at AS seenAt,
         iif(present_until <= ?1, 'away', iif(threads > 0 AND EXISTS (SELECT 1 ${HELD}), 'computing', 'idle')) AS state
       FROM machines WHERE seen_at >= ?2 AND (present_until > ?1 OR NOT EXISTS (
         SELECT 1 FROM machines AS later WHERE later.name = machines.name AND later.seen_at > machines.seen_at
           AND later.simulation_bytes >= machines.simulation_bytes))
       ORDER BY name, id`,
      now,
      rememberedSince(now),
    ]);
    return records.map(({ name, state, backends, threads, simulationBytes, seenAt }) => ({
      name,
      state,
      backends: JSON.parse(backends),
      threads,
      simulationBytes,
      seenAt: new Date(seenAt).toISOString(),
    }));
  }

  /** How many runs wait while no machine is there that could compute them. */
  async countStranded(): Promise<number> {
    const [{ runs }] = await this.database<{ runs: number }>([
      `SELECT count(*) AS runs FROM runs
       WHERE ${WANTS_MACHINE} AND NOT EXISTS (SELECT 1 FROM machines WHERE ${IS_ABLE} AND ${FITS})`,
      Date.now(),
    ]);
    return runs;
  }

  /** For a server that starts with threads of its own, or without, whichever it had before. */
  async reassignRuns(serverComputes: boolean): Promise<void> {
    await this.database([
      `UPDATE runs SET needs_machine = NOT needs_machine, machine_id = NULL
       WHERE status != 'done' AND needs_machine != (past_limits OR NOT ?)`,
      Number(serverComputes),
    ]);
  }
}
