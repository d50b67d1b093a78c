import { asBegun, isOfFirstRelease } from '../experiments/first-release.js';
import type { SimulationRow } from '../experiments/row.js';
import { type Study, studyFields } from '../experiments/study-fields.js';
import type { Database, Statement } from './database.js';
import type { Readiness } from './readiness.js';
import { keepPace, type RunRecord, SELECT_RUNS, toRun } from './run-record.js';
import type { Run, RunPage, StoredArtifact } from './run.js';

const ACTIVE = "status IN ('queued', 'running')";
const NOT_STORED = 'NOT EXISTS (SELECT 1 FROM simulations WHERE run_id = ?1 AND position = ?2)';
const ROWS_PER_QUERY = 200;

export interface NewRun {
  id: string;
  study: Study;
  total: number;
  plannedSeconds?: number;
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

  async list(limit: number, before = Number.MAX_SAFE_INTEGER, search = ''): Promise<RunPage> {
    const records = await this.database<RunRecord>([
      `${SELECT_RUNS} WHERE position < ? AND instr(lower(name), lower(?)) ORDER BY position DESC LIMIT ?`,
      before,
      search,
      limit + 1,
    ]);
    const next = records.length > limit ? String(records[limit - 1].position) : null;
    return { runs: records.slice(0, limit).map(toRun), next };
  }

  /** Undefined when the key is taken, or when it would have to wait behind `mostActive` runs. */
  create(
    { id, study, total, plannedSeconds, key, fingerprint, artifacts }: NewRun,
    mostActive: number,
  ): Promise<Run | undefined> {
    const [status, done, published] = artifacts ? ['done', total, 1] : ['queued', 0, 0];
    const values = [id, study.name, status, done, total, published, JSON.stringify(artifacts ?? [])];
    return this.first(
      [
        `INSERT INTO runs (id, name, status, done, total, published, artifacts, idempotency_key, fingerprint, created_at, updated_at, planned_seconds)
         SELECT ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?10, ?12 WHERE ?6 OR (SELECT count(*) FROM runs WHERE ${ACTIVE}) < ?11
         ON CONFLICT DO NOTHING`,
        ...values,
        key,
        fingerprint,
        Date.now(),
        mostActive,
        plannedSeconds ?? null,
      ],
      ['INSERT INTO studies SELECT id, ? FROM runs WHERE id = ?', JSON.stringify(study), id],
      selectRun(id),
    );
  }

  async study(id: string): Promise<Study | undefined> {
    const [stored] = await this.database<{ json: string }>(['SELECT json FROM studies WHERE run_id = ?', id]);
    const study: unknown = stored && JSON.parse(stored.json);
    // Parsing fills in the defaults of the options that have come since.
    return isOfFirstRelease(study) ? studyFields.parse(asBegun(study)) : (study as Study | undefined);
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

  async holds(id: string, index: number): Promise<boolean> {
    const sql = 'SELECT 1 FROM simulations WHERE run_id = ? AND position = ?';
    return (await this.database([sql, id, index])).length > 0;
  }

  /**
   * Stores rows that stand for `share` of the run's planned time. A row that comes after the run was stopped is kept
   * too, and counts once the run is resumed.
   */
  record(id: string, rows: readonly SimulationRow[], share?: number): Promise<Run | undefined> {
    const isNew = `id = ?1 AND status != 'done' AND ?2 < total AND ${NOT_STORED}`;
    const now = Date.now();
    const statements = rows.flatMap((row): Statement[] => [
      [
        `UPDATE runs SET share = share + coalesce(?4, 1.0 / total), done = done + (${ACTIVE}),
           updated_at = iif(${ACTIVE}, ?3, updated_at) WHERE ${isNew}`,
        id,
        row.index,
        now,
        share === undefined ? null : share / rows.length,
      ],
      [
        `INSERT INTO simulations SELECT ?1, ?2, ?3 FROM runs WHERE ${isNew}`,
        id,
        row.index,
        JSON.stringify(row),
      ],
      ['DELETE FROM underway WHERE run_id = ? AND position = ?', id, row.index],
    ]);
    return this.first(markBegun(id, now), ...statements, ...keepPace(id), selectRun(id));
  }

  /** Notes the share of the run's planned time that the unfinished simulation at `index` has done. */
  async noteUnderway(id: string, index: number, share: number): Promise<void> {
    const now = Date.now();
    await this.database(
      [
        `INSERT OR REPLACE INTO underway SELECT ?1, ?2, ?3 FROM runs WHERE id = ?1 AND ${ACTIVE} AND ${NOT_STORED}`,
        id,
        index,
        share,
      ],
      [`UPDATE runs SET updated_at = ? WHERE id = ? AND ${ACTIVE}`, now, id],
      ...keepPace(id),
    );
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
