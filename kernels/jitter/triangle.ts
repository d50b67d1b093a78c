/* Small lower triangles, packed row by row. A pivot of 0 marks a direction without variance, which is left out. */

export const rowStart = (row: number): number => (row * (row + 1)) >> 1;

/** A pivot below this share of its variance is the rounding of single precision. */
const LEAST_PIVOT = 1e-5;

/** Replaces a covariance by its Cholesky factor. */
export function factorize(triangle: Float64Array, size: number): void {
  for (let row = 0, start = 0; row < size; start += ++row) {
    const variance = triangle[start + row];
    let pivot = variance;
    for (let column = 0, other = 0; column < row; other += ++column) {
      let value = triangle[start + column];
      for (let at = 0; at < column; at++) value -= triangle[start + at] * triangle[other + at];
      value = pivot > 0 && triangle[other + column] > 0 ? value / triangle[other + column] : 0;
      // Rounding must not explain more than the whole variance.
      if (value * value > pivot) value = Math.sign(value) * Math.sqrt(Math.max(0, pivot));
      triangle[start + column] = value;
      pivot -= value * value;
    }
    triangle[start + row] = pivot > LEAST_PIVOT * Math.abs(variance) ? Math.sqrt(pivot) : 0;
  }
}

/** vector ← L⁻¹ vector, with as many leading rows of the factor L as the vector has entries. */
export function solve(factor: Float64Array, vector: Float64Array): void {
  for (let row = 0, start = 0; row < vector.length; start += ++row) {
    let value = vector[row];
    for (let at = 0; at < row; at++) value -= factor[start + at] * vector[at];
    vector[row] = factor[start + row] > 0 ? value / factor[start + row] : 0;
  }
}

/** vector ← L⁻ᵀ vector, likewise. */
export function solveTransposed(factor: Float64Array, vector: Float64Array): void {
  for (let row = vector.length - 1; row >= 0; row--) {
    let value = vector[row];
    for (let later = row + 1; later < vector.length; later++)
      value -= factor[rowStart(later) + row] * vector[later];
    const pivot = factor[rowStart(row) + row];
    vector[row] = pivot > 0 ? value / pivot : 0;
  }
}
