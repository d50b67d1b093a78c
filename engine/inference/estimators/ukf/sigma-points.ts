import type { Gaussian } from '../../../../kernels/gaussian.js';
import type { DemandModel } from '../../../model/demand/demand-model.js';
import type { Availability } from '../../../model/observation.js';

/** The paper's n + γ. */
const SPREAD = 3;
const BETA = 2;
/** A difference of two rates below this share of them is rounding error on an exact zero. */
const ROUNDING = 1e-14;

/**
 * The unscented transform of the non-linear part (eqs. 8–16), restated as a regression: the bookings of a cell are
 * `slopes` times the non-linear parameters, plus a noise that cells share. An ordinary Kalman update with those
 * equals eqs. 17–20, cross terms included.
 */
export class SigmaPoints {
  /** The number of non-linear parameters, nᴺ. */
  readonly count: number;
  /** Per listed cell: z − h(x̂), and [cell][non-linear parameter] the slopes. */
  readonly bias: Float64Array;
  readonly slopes: Float64Array;
  /** [column][row] of the upper triangular U of the non-linear parameters' covariance. */
  private readonly root: Float64Array;
  /** [column][listed cell]: how far the mean of a pair of sigma points lies from h(x̂). */
  private readonly bends: Float64Array;
  private readonly point: Float64Array;
  private readonly above: Float64Array;
  private readonly below: Float64Array;

  constructor(private readonly model: DemandModel) {
    const cells = model.slices * model.classes;
    const count = (this.count = model.size - model.linearSize);
    this.bias = new Float64Array(cells);
    this.slopes = new Float64Array(cells * count);
    this.root = new Float64Array(count * count);
    this.bends = new Float64Array(cells * count);
    this.point = new Float64Array(model.size);
    this.above = new Float64Array(cells);
    this.below = new Float64Array(cells);
  }

  /** For the first `listed` of `cells`, whose h(x̂) is `centre`. Writes their shared noise as a lower triangle. */
  transform(
    belief: Gaussian,
    availability: Availability,
    cells: Int32Array,
    centre: Float64Array,
    listed: number,
    sharedNoise: Float64Array,
  ): void {
    const { count, bias, slopes, bends, above, below } = this;
    const distance = Math.sqrt(SPREAD);
    let bent = 0;
    this.factor(belief);
    bias.fill(0);
    for (let column = 0; column < count; column++) {
      this.expectAt(belief.mean, column, distance, availability, above);
      this.expectAt(belief.mean, column, -distance, availability, below);
      let isStraight = true;
      for (let row = 0; row < listed; row++) {
        const bend = (above[cells[row]] + below[cells[row]]) / 2 - centre[row];
        if (Math.abs(bend) > ROUNDING * centre[row]) isStraight = false;
        bends[row * count + bent] = bend;
        slopes[row * count + column] = (above[cells[row]] - below[cells[row]]) / (2 * distance);
      }
      // h is linear along most columns, such as those that move only volumes.
      if (isStraight) continue;
      for (let row = 0; row < listed; row++) bias[row] += bends[row * count + bent] / SPREAD;
      bent++;
    }
    for (let row = 0; row < listed; row++) this.solveSlopes(row * count, ROUNDING * centre[row]);

    // What is left of eq. 15 once the slopes have explained their part; α² = (n + γ) / n.
    const biasWeight = BETA - SPREAD / this.model.size;
    for (let row = 0; row < listed; row++) {
      for (let other = 0; other <= row; other++) {
        let sum = 0;
        for (let at = 0; at < bent; at++) sum += bends[row * count + at] * bends[other * count + at];
        sharedNoise[row * listed + other] = sum / SPREAD + biasWeight * bias[row] * bias[other];
      }
    }
  }

  /** From slopes along U's columns to slopes by parameter. Most are 0: a cell ignores other slices' volumes. */
  private solveSlopes(first: number, negligible: number): void {
    const { count, slopes, root } = this;
    for (let column = 0; column < count; column++) {
      const pivot = root[column * count + column];
      const left = slopes[first + column];
      const slope = (slopes[first + column] = pivot > 0 && Math.abs(left) > negligible ? left / pivot : 0);
      if (slope === 0) continue;
      for (let later = column + 1; later < count; later++)
        slopes[first + later] -= slope * root[later * count + column];
    }
  }

  /** With U upper triangular only its last columns touch the non-linear parameters, and their block gives those. */
  private factor({ covariance, stride }: Gaussian): void {
    const { count, root } = this;
    const first = this.model.linearSize;
    for (let column = count - 1; column >= 0; column--) {
      const line = (first + column) * stride + first;
      for (let row = 0; row <= column; row++) root[column * count + row] = covariance[line + row];
      for (let later = column + 1; later < count; later++) {
        const weight = root[later * count + column];
        for (let row = 0; row <= column; row++)
          root[column * count + row] -= weight * root[later * count + row];
      }
      const pivot = root[column * count + column];
      const scale = pivot > 0 && pivot > 1e-14 * covariance[line + column] ? 1 / Math.sqrt(pivot) : 0;
      for (let row = 0; row <= column; row++) root[column * count + row] *= scale;
    }
  }

  private expectAt(
    mean: Float64Array,
    column: number,
    distance: number,
    availability: Availability,
    out: Float64Array,
  ): void {
    const { point, root, count, model } = this;
    point.set(mean);
    for (let row = 0; row <= column; row++)
      point[model.linearSize + row] += distance * root[column * count + row];
    model.expect(point, availability, out);
  }
}
