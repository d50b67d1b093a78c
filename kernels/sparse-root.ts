import type { CloudSpec } from './cloud.js';

/**
 * Entries of the root below this share of their row's standard deviation are left out. They are most of a steady
 * state's, and each changes a correlation by less than ten million particles can show.
 */
const NEGLIGIBLE = 1e-4;

/** Row i holds the entries from `starts[i]` up to `starts[i + 1]`. */
export interface SparseRoot {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float32Array;
}

/** The root through which a cloud's first particles are drawn. */
export function sparseRoot({ mean, root }: Pick<CloudSpec, 'mean' | 'root'>): SparseRoot {
  const size = mean.length;
  const least = new Float64Array(size);
  const starts = new Int32Array(size + 1);
  for (let row = 0; row < size; row++) {
    let variance = 0;
    let count = 0;
    for (let at = row * size; at <= row * size + row; at++) variance += root[at] * root[at];
    least[row] = NEGLIGIBLE * Math.sqrt(variance);
    for (let at = row * size; at <= row * size + row; at++) if (Math.abs(root[at]) > least[row]) count++;
    starts[row + 1] = starts[row] + count;
  }
  const [columns, values] = [new Int32Array(starts[size]), new Float32Array(starts[size])];
  for (let row = 0, entry = 0; row < size; row++) {
    for (let column = 0; entry < starts[row + 1]; column++) {
      if (!(Math.abs(root[row * size + column]) > least[row])) continue;
      columns[entry] = column;
      values[entry++] = root[row * size + column];
    }
  }
  return { starts, columns, values };
}
