import type { DriftStep } from '../../../kernels/drift-step.js';
import type { Linearization } from '../../model/demand/demand-model.js';

/**
 * The variance that each parameter is due, given its prior, its drift and what was on sale: a Kalman filter's, kept
 * without covariances. That makes it rough and rather too small, but no resampling can wear it away.
 */
export class DueVariance {
  constructor(readonly values: Float64Array) {}

  predict({ sd }: DriftStep): void {
    const { values } = this;
    for (let index = 0; index < values.length; index++) values[index] += sd[index] * sd[index];
  }

  update({ rows, expected }: Linearization): void {
    const { values } = this;
    const { starts, columns, values: slopes } = rows;
    for (let row = 0; row < rows.count; row++) {
      let total = expected[row];
      for (let at = starts[row]; at < starts[row + 1]; at++)
        total += slopes[at] * slopes[at] * values[columns[at]];
      if (!(total > 0)) continue;
      for (let at = starts[row]; at < starts[row + 1]; at++)
        values[columns[at]] *= 1 - (slopes[at] * slopes[at] * values[columns[at]]) / total;
    }
  }
}
