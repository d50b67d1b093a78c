import type { Observation } from '../../../kernels/observation.js';
import {
  createLinearization,
  type DemandModel,
  type Linearization,
} from '../../model/demand/demand-model.js';
import type { Availability } from '../../model/observation.js';

/**
 * Where bookings close classes, each booking is scored at the availability that would have held without it (docs/method.md).
 * A filter updates as usual, and then moves its mean by its covariance times this gradient.
 */
export class ClosureCorrection {
  private readonly linearization: Linearization;
  private readonly gradient: Float64Array;

  constructor(private readonly model: DemandModel) {
    this.linearization = createLinearization(model);
    this.gradient = new Float64Array(model.size);
  }

  /** The gradient of Σ bookings · log(h before the booking / h). The next call overwrites it. */
  at(state: Float64Array, observation: Observation): Float64Array {
    const { bookings, beforeBooking = observation } = observation;
    this.gradient.fill(0);
    this.add(state, bookings, beforeBooking, 1);
    this.add(state, bookings, observation, -1);
    return this.gradient;
  }

  private add(state: Float64Array, bookings: Float64Array, availability: Availability, sign: number): void {
    const { rows, cells, expected } = this.linearization;
    this.model.linearize(state, availability, this.linearization);
    for (let row = 0; row < rows.count; row++) {
      if (bookings[cells[row]] <= 0 || expected[row] <= 0) continue;
      const weight = (sign * bookings[cells[row]]) / expected[row];
      for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++)
        this.gradient[rows.columns[entry]] += weight * rows.values[entry];
    }
  }
}
