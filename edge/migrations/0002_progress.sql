-- From here on, a run that fails or is cancelled keeps its rows in simulations.

-- On one core. Null for a run of format 1.
ALTER TABLE runs ADD COLUMN planned_seconds REAL;
-- Of the planned time, the part from 0 to 1 that the stored simulations stand for.
ALTER TABLE runs ADD COLUMN share REAL NOT NULL DEFAULT 0;
-- A recent time, and the share that was done then. The time left is told from the pace since.
ALTER TABLE runs ADD COLUMN pace_at INTEGER;
ALTER TABLE runs ADD COLUMN pace_share REAL NOT NULL DEFAULT 0;

UPDATE runs SET share = (SELECT count(*) FROM simulations WHERE run_id = runs.id) * 1.0 / total;

-- What long simulations that are not finished add to their run's share.
CREATE TABLE underway (
  run_id TEXT NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
  position INTEGER NOT NULL,
  share REAL NOT NULL,
  PRIMARY KEY (run_id, position)
);

UPDATE server SET format_version = 2;
