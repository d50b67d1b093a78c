/** Solves A x = b for a small positive definite A by Gaussian elimination. `rows` is [A | b], and is overwritten. */
export function solve(rows: Float64Array, size: number): number[] {
  const width = size + 1;
  for (let pivot = 0; pivot < size; pivot++) {
    for (let row = 0; row < size; row++) {
      if (row === pivot) continue;
      const ratio = rows[row * width + pivot] / rows[pivot * width + pivot];
      for (let at = pivot; at < width; at++) rows[row * width + at] -= ratio * rows[pivot * width + at];
    }
  }
  const solution: number[] = [];
  for (let row = 0; row < size; row++) solution.push(rows[row * width + size] / rows[row * width + row]);
  return solution;
}
