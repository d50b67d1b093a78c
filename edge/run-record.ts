import type { Statement } from './database.js';
import type { Run } from './run.js';
import { isActive } from './status.js';

export const ACTIVE = "status IN ('queued', 'running')";

/** In SQL: the share of a run's planned time that is done, with that of the simulations under way. */
const SHARE_DONE = '(share + (SELECT total(underway.share) FROM underway WHERE run_id = runs.id))';

const HOLDER = `(SELECT name FROM machines WHERE id = machine_id AND claims_until > 1000 * strftime('%s', 'now'))`;

/** In SQL: what the API shows as `secondsSpent`. */
export const SECONDS_SPENT = 'max(0, seconds_offset + coalesce(updated_at - started_at, 0) / 1000.0)';

export const SELECT_RUNS = `SELECT *, ${SHARE_DONE} AS share_done, ${SECONDS_SPENT} AS seconds_spent, ${HOLDER} AS machine FROM runs`;

/** A row of SELECT_RUNS. The migrations explain the columns. */
export interface RunRecord extends Pick<Run, 'id' | 'name' | 'status'> {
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
  planned_seconds: number | null;
  share_done: number;
  pace_at: number | null;
  pace_share: number;
  seconds_spent: number;
  needs_machine: number;
  machine: string | null;
  grown_from: string | null;
}

const isoTime = (milliseconds: number): string => new Date(milliseconds).toISOString();

/** The pace is measured over at least the first of these, and at most the second. */
const PACE_SECONDS = [3, 120];

/** To follow any progress. The measuring starts with the first, so that starting threads does not count. */
export const keepPace = (id: string): Statement[] => [
  [
    `UPDATE runs SET pace_at = updated_at, pace_share = ${SHARE_DONE}
     WHERE id = ? AND status = 'running' AND pace_at IS NULL`,
    id,
  ],
  [
    `UPDATE runs SET pace_at = (pace_at + updated_at) / 2, pace_share = (pace_share + ${SHARE_DONE}) / 2
     WHERE id = ? AND updated_at - pace_at > ${1000 * PACE_SECONDS[1]}`,
    id,
  ],
];

/**
 * In SQL, where ?1 is the time: assignments that keep a pause which has just ended out of a run's pace and of the time
 * that it has spent.
 */
export const skipPause = (milliseconds: string): string => `
  pace_at = min(?1, pace_at + ${milliseconds}),
  seconds_offset = seconds_offset - coalesce(min(${milliseconds}, ?1 - started_at), 0) / 1000.0,
  updated_at = min(?1, updated_at + ${milliseconds})`;

/** By the run's recent pace, or by its plan while it has none. */
function outlookOf(record: RunRecord): Pick<Run, 'shareDone' | 'secondsLeft'> {
  const shareDone = record.done === record.total ? 1 : Math.min(1, record.share_done);
  const gained = record.share_done - record.pace_share;
  const spent = (record.updated_at - (record.pace_at ?? record.updated_at)) / 1000;
  const whole = gained > 0 && spent >= PACE_SECONDS[0] ? spent / gained : record.planned_seconds;
  return { shareDone, ...(whole !== null && { secondsLeft: Math.ceil(whole * (1 - shareDone)) }) };
}

export const toRun = (record: RunRecord): Run => ({
  id: record.id,
  name: record.name,
  status: record.status,
  progress: { done: record.done, total: record.total },
  ...(isActive(record) && outlookOf(record)),
  secondsSpent: Math.round(1000 * record.seconds_spent) / 1000,
  ...(record.needs_machine === 1 && { needsMachine: true }),
  ...(isActive(record) && record.machine !== null && { machine: record.machine }),
  ...(record.grown_from !== null && { grownFrom: record.grown_from }),
  ...(record.error !== null && { error: record.error }),
  published: record.published === 1,
  artifacts: JSON.parse(record.artifacts),
  createdAt: isoTime(record.created_at),
  ...(record.started_at !== null && { startedAt: isoTime(record.started_at) }),
  updatedAt: isoTime(record.updated_at),
});
