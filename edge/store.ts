import { asBegun } from '../experiments/first-release.js';
import type { SimulationRow } from '../experiments/row.js';
import { type Study, studyFields } from '../experiments/study-fields.js';
import type { Database, Statement } from './database.js';
import type { Readiness } from './readiness.js';
import {
  ACTIVE,
  keepPace,
  type RunRecord,
  SECONDS_SPENT,
  SELECT_RUNS,
  skipPause,
  toRun,
} from './run-record.js';
import type { Run, RunPage, StoredArtifact } from './run.js';

const NOT_STORED = 'NOT EXISTS (SELECT 1 FROM simulations WHERE run_id = ?1 AND position = ?2)';
const ROWS_PER_QUERY = 200;

/** A value that is bound to a query may have 2 MB on D1. */
const CHARACTERS_PER_QUERY = 400_000;

/** Who computes a run. The migration of format 3 explains these. */
export interface Placement {
  simulationBytes: number;
  pastLimits: boolean;
  needsMachine: boolean;
}

/** What a grown run starts with. */
export interface Inheritance {
  from: Run;
  rows: readonly SimulationRow[];
  /** Of the grown run's planned time. */
  share: number;
}

/** The share of its run's planned time that an unfinished simulation has done. */
export interface Underway {
  index: number;
  share: number;
}

export interface NewRun {
  id: string;
  study: Study;
  total: number;
  plannedSeconds?: number;
  placement?: Placement;
  inherited?: Inheritance;
  key: string | null;
  /** Of the request, to tell a repetition from another use of its key. */
  fingerprint: string;
  /** A published run has them from the start. */
  artifacts?: StoredArtifact[];
}

export type Ending =
  | { status: 'done'; artifacts: StoredArtifact[] }
  | { status: 'failed'; error: string }
  | { status: 'cancelled' };

const selectRun = (id: string): Statement => [`${SELECT_RUNS} WHERE id = ?`, id];

const markBegun = (id: string, now: number): Statement => [
  "UPDATE runs SET status = 'running', started_at = ?2, updated_at = ?2 WHERE id = ?1 AND status = 'queued'",
  id,
  now,
];

/** Many rows to a statement, since D1 counts those. */
function inherit(id: string, { from, rows, share }: Inheritance): Statement[] {
  const pages: string[][] = [];
  let characters = Infinity;
  for (const json of rows.map((row) => JSON.stringify(row))) {
    characters += json.length;
    if (characters > CHARACTERS_PER_QUERY) {
      pages.push([]);
      characters = json.length;
    }
    pages[pages.length - 1].push(json);
  }
  return [
    [
      'UPDATE runs SET grown_from = ?, seconds_offset = ?, done = ?, share = ? WHERE id = ?',
      from.id,
      from.secondsSpent,
      rows.length,
      share,
      id,
    ],
    ...pages.map((page): Statement => [
      `INSERT INTO simulations (run_id, position, json)
       SELECT runs.id, json_extract(value, '$.index'), value FROM runs, json_each(?) WHERE runs.id = ?`,
      JSON.stringify(page),
      id,
    ]),
  ];
}

const foldCase = (text: string): string => text.toUpperCase().toLowerCase().normalize().replaceAll('ς', 'σ');

/** The truth about every run. Each change is one transaction, and harmless when it comes twice or too late. */
export class RunStore {
  constructor(private readonly database: Database) {}

  private async first(...statements: Statement[]): Promise<Run | undefined> {
    return (await this.database<RunRecord>(...statements)).map(toRun)[0];
  }

  get(id: string): Promise<Run | undefined> {
    return this.first(selectRun(id));
  }

  async withKey(key: string): Promise<{ run: Run; fingerprint: string } | undefined> {
    const [record] = await this.database<RunRecord>([`${SELECT_RUNS} WHERE idempotency_key = ?`, key]);
    return record && { run: toRun(record), fingerprint: record.fingerprint };
  }

  /** Oldest first. */
  async active(): Promise<Run[]> {
    const records = await this.database<RunRecord>([`${SELECT_RUNS} WHERE ${ACTIVE} ORDER BY position`]);
    return records.map(toRun);
  }

  /** What the runs that are queued or running still lack. */
  async depth(): Promise<NonNullable<Readiness['queue']>> {
    const [{ runs, simulations, seconds }] = await this.database<NonNullable<Readiness['queue']>>([
      `SELECT count(*) AS runs, total(total - done) AS simulations,
         round(total(planned_seconds * max(0, 1 - share))) AS seconds FROM runs WHERE ${ACTIVE}`,
    ]);
    return { runs, simulations, seconds };
  }

  countByStatus(): Promise<{ status: Run['status']; runs: number }[]> {
    return this.database(['SELECT status, count(*) AS runs FROM runs GROUP BY status']);
  }

  /** SQLite knows the case of ASCII letters only, so names with others are searched here. */
  private async foundBeyondAscii(search: string, before: number): Promise<number[]> {
    const named = await this.database<{ position: number; name: string }>([
      `SELECT position, name FROM runs WHERE position < ? AND length(name) != length(CAST(name AS BLOB))
       ORDER BY position DESC`,
      before,
    ]);
    return named.filter(({ name }) => foldCase(name).includes(search)).map(({ position }) => position);
  }

  async list(limit: number, before = Number.MAX_SAFE_INTEGER, search = ''): Promise<RunPage> {
    const found = search ? await this.foundBeyondAscii(foldCase(search), before) : [];
    const records = await this.database<RunRecord>([
      `${SELECT_RUNS} WHERE position < ? AND (instr(lower(name), ?) OR position IN (SELECT value FROM json_each(?)))
       ORDER BY position DESC LIMIT ?`,
      before,
      foldCase(search),
      JSON.stringify(found.slice(0, limit + 1)),
      limit + 1,
    ]);
    const next = records.length > limit ? String(records[limit - 1].position) : null;
    return { runs: records.slice(0, limit).map(toRun), next };
  }

  /** Undefined when the key is taken, or when it would have to wait behind `mostActive` runs. */
  create(
    { id, study, total, plannedSeconds, placement, inherited, key, fingerprint, artifacts }: NewRun,
    mostActive: number,
  ): Promise<Run | undefined> {
    const [status, done, published] = artifacts ? ['done', total, 1] : ['queued', 0, 0];
    const values = [id, study.name, status, done, total, published, JSON.stringify(artifacts ?? [])];
    return this.first(
      [
        `INSERT INTO runs (id, name, status, done, total, published, artifacts, idempotency_key, fingerprint, created_at, updated_at, planned_seconds,
           simulation_bytes, past_limits, needs_machine)
         SELECT ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?10, ?12, ?13, ?14, ?15
         WHERE ?6 OR (SELECT count(*) FROM runs WHERE ${ACTIVE}) < ?11
         ON CONFLICT DO NOTHING`,
        ...values,
        key,
        fingerprint,
        Date.now(),
        mostActive,
        plannedSeconds ?? null,
        placement?.simulationBytes ?? 0,
        Number(placement?.pastLimits ?? false),
        Number(placement?.needsMachine ?? false),
      ],
      ['INSERT INTO studies SELECT id, ? FROM runs WHERE id = ?', JSON.stringify(study), id],
      ...(inherited ? inherit(id, inherited) : []),
      selectRun(id),
    );
  }

  async study(id: string): Promise<Study | undefined> {
    const [stored] = await this.database<{ json: string }>(['SELECT json FROM studies WHERE run_id = ?', id]);
    const study: unknown = stored && JSON.parse(stored.json);
    const begun = asBegun(study);
    // Parsing fills in the defaults of the options that have come since.
    return begun === study ? (study as Study | undefined) : studyFields.parse(begun);
  }

  begin(id: string): Promise<Run | undefined> {
    return this.first(markBegun(id, Date.now()), selectRun(id));
  }

  /** The places in its plan, from `first` on, of the simulations that a run still lacks. */
  async missing({ id, progress }: Run, first = 0): Promise<number[]> {
    const [{ json }] = await this.database<{ json: string }>([
      'SELECT json_group_array(position) AS json FROM simulations WHERE run_id = ? AND position >= ?',
      id,
      first,
    ]);
    const stored = new Set<number>(JSON.parse(json));
    const places = Array.from({ length: progress.total - first }, (_, index) => first + index);
    return places.filter((index) => !stored.has(index));
  }

  /** What `record` was told of who stored a row. Undefined while the row is missing. */
  async storedBy(id: string, index: number): Promise<string | undefined> {
    const sql = 'SELECT stored_by FROM simulations WHERE run_id = ? AND position = ?';
    return (await this.database<{ stored_by: string }>([sql, id, index])).at(0)?.stored_by;
  }

  /**
   * Stores rows that stand for `share` of the run's planned time. A row that comes after the run was stopped is kept
   * too, and counts once the run is resumed.
   */
  record(id: string, rows: readonly SimulationRow[], share?: number, by = ''): Promise<Run | undefined> {
    const isNew = `id = ?1 AND status != 'done' AND ?2 < total AND ${NOT_STORED}`;
    const now = Date.now();
    const statements = rows.flatMap((row): Statement[] => [
      [
        `UPDATE runs SET share = share + coalesce(?4, 1.0 / total), done = done + (${ACTIVE}), lapses = 0,
           updated_at = iif(${ACTIVE}, ?3, updated_at) WHERE ${isNew}`,
        id,
        row.index,
        now,
        share === undefined ? null : share / rows.length,
      ],
      [
        `INSERT INTO simulations SELECT ?1, ?2, ?3, ?4 FROM runs WHERE ${isNew}`,
        id,
        row.index,
        JSON.stringify(row),
        by,
      ],
      ['DELETE FROM underway WHERE run_id = ? AND position = ?', id, row.index],
    ]);
    return this.first(markBegun(id, now), ...statements, ...keepPace(id), selectRun(id));
  }

  async noteUnderway(id: string, simulations: readonly Underway[]): Promise<void> {
    const noted = `WITH noted AS (
      SELECT json_extract(value, '$.index') AS position, json_extract(value, '$.share') AS share FROM json_each(?2))`;
    const json = JSON.stringify(simulations);
    await this.database(
      // A simulation that has started over has lost work, which says nothing about the pace.
      [
        `${noted} UPDATE runs SET updated_at = ?3, pace_share = pace_share - (
           SELECT total(max(0, underway.share - noted.share)) FROM underway JOIN noted USING (position) WHERE run_id = ?1)
         WHERE id = ?1 AND ${ACTIVE}`,
        id,
        json,
        Date.now(),
      ],
      [
        `${noted} INSERT OR REPLACE INTO underway SELECT ?1, noted.position, noted.share FROM noted, runs
         WHERE id = ?1 AND ${ACTIVE} AND noted.position < total
           AND NOT EXISTS (SELECT 1 FROM simulations WHERE run_id = ?1 AND position = noted.position)`,
        id,
        json,
      ],
      ...keepPace(id),
    );
  }

  /** The server could compute nothing for the last milliseconds or, without them, since each run's last change. */
  async notePause(milliseconds?: number): Promise<void> {
    await this.database([
      `UPDATE runs SET ${skipPause('coalesce(?2, ?1 - updated_at)')} WHERE status = 'running' AND NOT needs_machine`,
      Date.now(),
      milliseconds ?? null,
    ]);
  }

  /**
   * Whether a silent run's messages are due to be sent again, which is then noted. They are when it has been silent twice
   * as long as the last time, so that a queue which is merely slow gets few copies.
   */
  async noteRequeued(id: string, now: number): Promise<boolean> {
    const noted = await this.database([
      `UPDATE runs SET requeued_at = ?1 WHERE id = ?2 AND ?1 - updated_at >= 2 * coalesce(requeued_at - updated_at, 0)
       RETURNING id`,
      now,
      id,
    ]);
    return noted.length > 0;
  }

  /** Each as JSON, in the order of the plan. */
  async rows({ id, progress }: Run): Promise<string[]> {
    const rows: string[] = [];
    for (let from = 0; from < progress.total; from += ROWS_PER_QUERY) {
      const page = await this.database<{ json: string }>([
        'SELECT json FROM simulations WHERE run_id = ? AND position >= ? AND position < ? ORDER BY position',
        id,
        from,
        from + ROWS_PER_QUERY,
      ]);
      rows.push(...page.map(({ json }) => json));
    }
    return rows;
  }

  /** The first ending stands. Only a run that is done gives up its rows, which are in its files by then. */
  end(id: string, ending: Ending): Promise<Run | undefined> {
    return this.first(
      [
        `UPDATE runs SET status = ?, error = ?, artifacts = ?, updated_at = ? WHERE id = ? AND ${ACTIVE}`,
        ending.status,
        'error' in ending ? ending.error : null,
        JSON.stringify('artifacts' in ending ? ending.artifacts : []),
        Date.now(),
        id,
      ],
      ["DELETE FROM simulations WHERE run_id = (SELECT id FROM runs WHERE id = ? AND status = 'done')", id],
      ['DELETE FROM underway WHERE run_id = ?', id],
      selectRun(id),
    );
  }

  /** Queues a failed or cancelled run again, unless it would have to wait behind `mostActive` runs. */
  resume(id: string, mostActive: number): Promise<Run | undefined> {
    return this.first(
      [
        `UPDATE runs SET status = 'queued', error = NULL, started_at = NULL, pace_at = NULL, updated_at = ?2,
           seconds_offset = ${SECONDS_SPENT}, machine_id = NULL, lapses = 0,
           done = (SELECT count(*) FROM simulations WHERE run_id = ?1)
         WHERE id = ?1 AND status IN ('failed', 'cancelled') AND (SELECT count(*) FROM runs WHERE ${ACTIVE}) < ?3`,
        id,
        Date.now(),
        mostActive,
      ],
      selectRun(id),
    );
  }

  async remove(id: string): Promise<void> {
    await this.database(['DELETE FROM runs WHERE id = ?', id]);
  }
}
