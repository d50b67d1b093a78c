import type { CloudSpec } from '../cloud.js';
import { sparseRoot } from '../sparse-root.js';
import type { DeviceArray, Memory } from './memory.js';

/** Uploads the mean and root of the first particles, as `colourNoise` reads them. */
export function uploadStart(memory: Memory, spec: CloudSpec): Record<'rows' | 'entries', DeviceArray> {
  const { starts, columns, values } = sparseRoot(spec);
  const rows = new Float32Array(3 * spec.mean.length);
  const entries = new Float32Array(2 * values.length);
  spec.mean.forEach((mean, row) => rows.set([mean, starts[row], starts[row + 1]], 3 * row));
  values.forEach((value, entry) => entries.set([columns[entry], value], 2 * entry));
  const start = {
    rows: memory.allocate(3, spec.mean.length),
    entries: memory.allocate(2, Math.max(1, values.length)),
  };
  memory.write(start.rows, rows);
  memory.write(start.entries, entries);
  return start;
}
