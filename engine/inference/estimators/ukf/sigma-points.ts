import type { DemandModel, Linearization } from '../../../model/demand/demand-model.js';
import type { Availability } from '../../../model/observation.js';
import type { Belief, SharedNoise } from '../../belief/belief.js';

/** The paper's n + γ. */
const SPREAD = 3;
const BETA = 2;
/** A difference of two rates below this share of them is rounding error on an exact zero. */
const ROUNDING = 1e-14;

/**
 * The unscented transform of the non-linear part (eqs. 8–16), restated as a regression: the bookings of a cell are
 * `slopes` times the last `count` parameters, plus a noise that cells share. An ordinary Kalman update with those
 * equals eqs. 17–20, cross terms included.
 *
 * The paper gives a pair of points to each non-linear parameter. In the hybrid model h is linear in the volumes once
 * the elasticities are fixed, so a `count` of three and the Jacobian's slopes by volume give the same.
 */
export class SigmaPoints implements SharedNoise {
  /** How many rows were listed. */
  rows = 0;
  /** Per listed row: z − h(x̂), and [row][parameter] the slopes by the last `count`. */
  readonly bias: Float64Array;
  readonly slopes: Float64Array;
  /** The first parameter that has points of its own. */
  readonly first: number;
  /** The last `count` columns of the upper triangular root of P, from the first non-linear parameter down. */
  private readonly root: Float64Array[];
  /** [listed row][column]: how far the mean of a pair of sigma points lies from h(x̂), for the `bent` columns. */
  private readonly bends: Float64Array;
  private bent = 0;
  /** Of the bias in eq. 15; α² = (n + γ) / n. */
  private readonly biasWeight: number;
  private readonly point: Float64Array;
  private readonly above: Float64Array;
  private readonly below: Float64Array;
  private noise?: Float64Array;

  constructor(
    private readonly model: DemandModel,
    readonly count: number,
  ) {
    const cells = model.slices * model.classes;
    this.first = model.size - count;
    this.bias = new Float64Array(cells);
    this.slopes = new Float64Array(cells * count);
    this.root = Array.from({ length: count }, () => new Float64Array(model.size - model.linearSize));
    this.bends = new Float64Array(cells * count);
    this.biasWeight = BETA - SPREAD / model.size;
    this.point = new Float64Array(model.size);
    this.above = new Float64Array(cells);
    this.below = new Float64Array(cells);
  }

  /** For the first `rows` of the `listed` rows of the linearization at the belief's mean. */
  transform(
    belief: Belief,
    availability: Availability,
    at: Linearization,
    listed: Int32Array,
    rows: number,
  ): void {
    const { count, bias, slopes, bends, above, below } = this;
    const { cells, expected } = at;
    const distance = Math.sqrt(SPREAD);
    this.rows = rows;
    this.bent = 0;
    this.factor(belief);
    bias.fill(0);
    for (let column = 0; column < count; column++) {
      this.expectAt(belief.mean, column, distance, availability, above);
      this.expectAt(belief.mean, column, -distance, availability, below);
      let isStraight = true;
      for (let row = 0; row < rows; row++) {
        const cell = cells[listed[row]];
        const bend = (above[cell] + below[cell]) / 2 - expected[listed[row]];
        if (Math.abs(bend) > ROUNDING * expected[listed[row]]) isStraight = false;
        bends[row * count + this.bent] = bend;
        slopes[row * count + column] =
          (above[cell] - below[cell]) / (2 * distance) - this.knownSlope(at, listed[row], column);
      }
      // h is linear along most columns, such as those that move only volumes.
      if (isStraight) continue;
      for (let row = 0; row < rows; row++) bias[row] += bends[row * count + this.bent] / SPREAD;
      this.bent++;
    }
    for (let row = 0; row < rows; row++) this.solveSlopes(row * count, ROUNDING * expected[listed[row]]);
  }

  /** What is left of eq. 15 once the slopes have explained their part. */
  triangle(): Float64Array {
    const { rows, count, bent, bends, bias, biasWeight } = this;
    if (!this.noise || this.noise.length < rows * rows) this.noise = new Float64Array(2 * rows * rows);
    for (let row = 0; row < rows; row++) {
      for (let other = 0; other <= row; other++) {
        let sum = 0;
        for (let at = 0; at < bent; at++) sum += bends[row * count + at] * bends[other * count + at];
        this.noise[row * rows + other] = sum / SPREAD + biasWeight * bias[row] * bias[other];
      }
    }
    return this.noise;
  }

  /** The bias is a sum of the bends, so it needs no column of its own: the right share of it joins each bend. */
  loadings(): Float64Array {
    const { rows, count, bent, bends, bias } = this;
    const own = Math.sqrt(1 / SPREAD);
    const share =
      (SPREAD / count) * (Math.sqrt(1 / SPREAD + (this.biasWeight * count) / (SPREAD * SPREAD)) - own);
    const loadings = (this.noise ??= new Float64Array(bends.length));
    for (let row = 0; row < rows; row++) {
      for (let at = 0; at < count; at++)
        loadings[row * count + at] = (at < bent ? own * bends[row * count + at] : 0) + share * bias[row];
    }
    return loadings;
  }

  /** The part of a row's slope along a column that comes from non-linear parameters without points of their own. */
  private knownSlope(
    { rows: { starts, columns, values } }: Linearization,
    row: number,
    column: number,
  ): number {
    const { linearSize } = this.model;
    let slope = 0;
    for (let entry = starts[row]; entry < starts[row + 1] && columns[entry] < this.first; entry++)
      if (columns[entry] >= linearSize)
        slope += values[entry] * this.root[column][columns[entry] - linearSize];
    return slope;
  }

  /** From slopes along the root's columns to slopes by parameter. Most are 0: a cell ignores other slices' volumes. */
  private solveSlopes(offset: number, negligible: number): void {
    const { count, slopes, root } = this;
    const skipped = this.first - this.model.linearSize;
    for (let column = 0; column < count; column++) {
      const pivot = root[column][skipped + column];
      const left = slopes[offset + column];
      const slope = (slopes[offset + column] = pivot > 0 && Math.abs(left) > negligible ? left / pivot : 0);
      if (slope === 0) continue;
      for (let later = column + 1; later < count; later++)
        slopes[offset + later] -= slope * root[later][skipped + column];
    }
  }

  /** The last columns of an upper triangular root follow from the last columns of P alone. */
  private factor(belief: Belief): void {
    const { count, root, first } = this;
    const { linearSize } = this.model;
    for (let column = count - 1; column >= 0; column--) {
      const line = root[column];
      const last = first + column - linearSize;
      belief.covariancesOf(first + column, linearSize, line);
      const variance = line[last];
      for (let later = column + 1; later < count; later++) {
        const weight = root[later][last];
        for (let row = 0; row <= last; row++) line[row] -= weight * root[later][row];
      }
      const scale = line[last] > 0 && line[last] > 1e-14 * variance ? 1 / Math.sqrt(line[last]) : 0;
      for (let row = 0; row <= last; row++) line[row] *= scale;
    }
  }

  private expectAt(
    mean: Float64Array,
    column: number,
    distance: number,
    availability: Availability,
    out: Float64Array,
  ): void {
    const { point, model } = this;
    const line = this.root[column];
    point.set(mean);
    for (let index = model.linearSize; index <= this.first + column; index++)
      point[index] += distance * line[index - model.linearSize];
    model.expect(point, availability, out);
  }
}
