-- Those that "fareloop attach" has lent to this server of late. Times are milliseconds since 1970.
CREATE TABLE machines (
  -- Chosen by the machine, anew at each start.
  id TEXT PRIMARY KEY,
  name TEXT NOT NULL,
  -- JSON: [{name, device}]
  backends TEXT NOT NULL,
  threads INTEGER NOT NULL,
  simulation_bytes REAL NOT NULL,
  seen_at INTEGER NOT NULL,
  -- Each report moves both on, the second only while the machine has threads.
  present_until INTEGER NOT NULL,
  claims_until INTEGER NOT NULL,
  -- When it last came back from a silence, or 0.
  back_at INTEGER NOT NULL
);

-- The planned memory of its largest simulation. 0 for a run of an earlier format.
ALTER TABLE runs ADD COLUMN simulation_bytes REAL NOT NULL DEFAULT 0;
-- A run needs a machine when it is past the server's limits, and while the server has no threads.
ALTER TABLE runs ADD COLUMN past_limits INTEGER NOT NULL DEFAULT 0;
ALTER TABLE runs ADD COLUMN needs_machine INTEGER NOT NULL DEFAULT 0;
-- Who claimed it last, and how many claims have lapsed since its last new row.
ALTER TABLE runs ADD COLUMN machine_id TEXT;
ALTER TABLE runs ADD COLUMN lapses INTEGER NOT NULL DEFAULT 0;
-- Added to the time since started_at: that before it was resumed or grown, less its pauses.
ALTER TABLE runs ADD COLUMN seconds_offset REAL NOT NULL DEFAULT 0;
ALTER TABLE runs ADD COLUMN grown_from TEXT;
-- On Cloudflare: when the cron trigger last sent its messages again.
ALTER TABLE runs ADD COLUMN requeued_at INTEGER;

-- On Cloudflare: the delivery that stored the row, which alone sends the next message.
ALTER TABLE simulations ADD COLUMN stored_by TEXT NOT NULL DEFAULT '';

UPDATE server SET format_version = 3;
