import type { SimulationRow } from '../experiments/row.js';
import type { Study } from '../experiments/study-fields.js';
import type { Database, Statement } from './database.js';
import type { Run, RunPage, StoredArtifact } from './run.js';

const ACTIVE = "status IN ('queued', 'running')";
const ROWS_PER_QUERY = 200;

interface RunRecord extends Pick<Run, 'id' | 'name' | 'status'> {
  position: number;
  done: number;
  total: number;
  error: string | null;
  published: number;
  artifacts: string;
  fingerprint: string;
  created_at: number;
  started_at: number | null;
  updated_at: number;
}

export interface NewRun {
  id: string;
  study: Study;
  total: number;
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

const isoTime = (milliseconds: number): string => new Date(milliseconds).toISOString();

const toRun = (record: RunRecord): Run => ({
  id: record.id,
  name: record.name,
  status: record.status,
  progress: { done: record.done, total: record.total },
  ...(record.error !== null && { error: record.error }),
  published: record.published === 1,
  artifacts: JSON.parse(record.artifacts),
  createdAt: isoTime(record.created_at),
  ...(record.started_at !== null && { startedAt: isoTime(record.started_at) }),
  updatedAt: isoTime(record.updated_at),
});

const selectRun = (id: string): Statement => ['SELECT * FROM runs WHERE id = ?', id];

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
    const [record] = await this.database<RunRecord>(['SELECT * FROM runs WHERE idempotency_key = ?', key]);
    return record && { run: toRun(record), fingerprint: record.fingerprint };
  }

  /** Oldest first. */
  async active(): Promise<Run[]> {
    const records = await this.database<RunRecord>([`SELECT * FROM runs WHERE ${ACTIVE} ORDER BY position`]);
    return records.map(toRun);
  }

  async list(limit: number, before = Number.MAX_SAFE_INTEGER, search = ''): Promise<RunPage> {
    const records = await this.database<RunRecord>([
      'SELECT * FROM runs WHERE position < ? AND instr(lower(name), lower(?)) ORDER BY position DESC LIMIT ?',
      before,
      search,
      limit + 1,
    ]);
    const next = records.length > limit ? String(records[limit - 1].position) : null;
    return { runs: records.slice(0, limit).map(toRun), next };
  }

  /** Undefined when the key is taken, or when it would have to wait behind `mostActive` runs. */
  create(
    { id, study, total, key, fingerprint, artifacts }: NewRun,
    mostActive: number,
  ): Promise<Run | undefined> {
    const [status, done, published] = artifacts ? ['done', total, 1] : ['queued', 0, 0];
    const values = [id, study.name, status, done, total, published, JSON.stringify(artifacts ?? [])];
    return this.first(
      [
        `INSERT INTO runs (id, name, status, done, total, published, artifacts, idempotency_key, fingerprint, created_at, updated_at)
         SELECT ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?10 WHERE ?6 OR (SELECT count(*) FROM runs WHERE ${ACTIVE}) < ?11
         ON CONFLICT DO NOTHING`,
        ...values,
        key,
        fingerprint,
        Date.now(),
        mostActive,
      ],
      ['INSERT INTO studies SELECT id, ? FROM runs WHERE id = ?', JSON.stringify(study), id],
      selectRun(id),
    );
  }

  async study(id: string): Promise<Study | undefined> {
    const [stored] = await this.database<{ json: string }>(['SELECT json FROM studies WHERE run_id = ?', id]);
    return stored && JSON.parse(stored.json);
  }

  begin(id: string): Promise<Run | undefined> {
    return this.first(
      [
        "UPDATE runs SET status = 'running', started_at = ?2, updated_at = ?2 WHERE id = ?1 AND status = 'queued'",
        id,
        Date.now(),
      ],
      selectRun(id),
    );
  }

  /** The places in its plan of the simulations that a run still lacks. */
  async missing({ id, progress }: Run): Promise<number[]> {
    const [{ json }] = await this.database<{ json: string }>([
      'SELECT json_group_array(position) AS json FROM simulations WHERE run_id = ?',
      id,
    ]);
    const stored = new Set<number>(JSON.parse(json));
    return Array.from({ length: progress.total }, (_, index) => index).filter((index) => !stored.has(index));
  }

  async holds(id: string, index: number): Promise<boolean> {
    const sql = 'SELECT 1 FROM simulations WHERE run_id = ? AND position = ?';
    return (await this.database([sql, id, index])).length > 0;
  }

  record(id: string, rows: readonly SimulationRow[]): Promise<Run | undefined> {
    const isNew = `id = ?1 AND ${ACTIVE} AND NOT EXISTS (SELECT 1 FROM simulations WHERE run_id = ?1 AND position = ?2)`;
    const now = Date.now();
    const statements = rows.flatMap((row): Statement[] => [
      [
        `UPDATE runs SET done = done + 1, status = 'running', started_at = coalesce(started_at, ?3), updated_at = ?3 WHERE ${isNew}`,
        id,
        row.index,
        now,
      ],
      [
        `INSERT INTO simulations SELECT ?1, ?2, ?3 FROM runs WHERE ${isNew}`,
        id,
        row.index,
        JSON.stringify(row),
      ],
    ]);
    return this.first(...statements, selectRun(id));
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

  /** The first ending stands. Answers with the run as it is afterwards. */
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
      ['DELETE FROM simulations WHERE run_id = ?', id],
      selectRun(id),
    );
  }

  async remove(id: string): Promise<void> {
    await this.database(['DELETE FROM runs WHERE id = ?', id]);
  }
}
