import type { CloudSpec } from '../cloud.js';
import { sparseRoot } from '../sparse-root.js';

/** An entry's place travels as a float, which counts this far. */
const MOST_ENTRIES = 2 ** 24;

/** The mean and root of the first particles as `colourNoise` reads them, in bands of rows that each fit a buffer. */
export function* startBands(
  spec: CloudSpec,
  bufferBytes: number,
): Generator<Record<'rows' | 'entries', Float32Array>> {
  const { starts, columns, values } = sparseRoot(spec);
  const size = spec.mean.length;
  const most = Math.min(MOST_ENTRIES, bufferBytes / 8);
  for (let row = 0; row < size;) {
    const first = starts[row];
    const rows = new Float32Array(3 * size).fill(-1);
    do rows.set([spec.mean[row], starts[row] - first, starts[row + 1] - first], 3 * row);
    while (++row < size && starts[row + 1] - first <= most);
    const entries = new Float32Array(2 * Math.max(1, starts[row] - first));
    for (let entry = first, at = 0; entry < starts[row]; entry++) {
      entries[at++] = columns[entry];
      entries[at++] = values[entry];
    }
    yield { rows, entries };
  }
}
