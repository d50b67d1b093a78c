import type { Observation } from '../../../kernels/observation.js';
import { log } from '../../../kernels/portable-math.js';
import {
  createLinearization,
  type DemandModel,
  type Linearization,
} from '../../model/demand/demand-model.js';
import { Curvature } from './curvature.js';
import { HybridLikelihood, type Likelihood } from './likelihood.js';

/** For any model. Its curvature is the information of eq. 36 (Fisher scoring), which needs only h and its Jacobian. */
export class AnyModelLikelihood implements Likelihood {
  readonly gradient: Float64Array;
  readonly curvature: Curvature;
  private readonly linearization: Linearization;
  private departures: readonly Observation[] = [];

  constructor(private readonly model: DemandModel) {
    this.gradient = new Float64Array(model.size);
    this.curvature = new Curvature(model.size);
    this.linearization = createLinearization(model);
  }

  observe(departures: readonly Observation[]): void {
    this.departures = departures;
  }

  evaluate(state: Float64Array): number {
    const { model, gradient } = this;
    const { matrix } = this.curvature;
    const { rows, cells, expected } = this.linearization;
    const { starts, columns, values } = rows;
    let value = 0;
    gradient.fill(0);
    matrix.fill(0);
    for (const departure of this.departures) {
      model.linearize(state, departure, this.linearization);
      for (let row = 0; row < rows.count; row++) {
        const rate = expected[row];
        const bookings = departure.bookings[cells[row]];
        if (rate <= 0) continue;
        value += bookings > 0 ? bookings * log(rate) - rate : -rate;
        for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
          const scaled = values[entry] / rate;
          const line = columns[entry] * model.size;
          gradient[columns[entry]] += scaled * (bookings - rate);
          for (let other = starts[row]; other <= entry; other++)
            matrix[line + columns[other]] += scaled * values[other];
        }
      }
    }
    return value;
  }

  solve(variances: Float64Array, step: Float64Array): void {
    const { curvature, gradient } = this;
    const { sd } = curvature;
    for (let index = 0; index < step.length; index++)
      step[index] = (sd[index] = Math.sqrt(variances[index])) * gradient[index];
    curvature.factor();
    curvature.forward(step);
    curvature.backward(step);
    for (let index = 0; index < step.length; index++) step[index] *= sd[index];
  }
}

/** The O(n) likelihood where the model has one, and otherwise the general one. */
export const createLikelihood = (model: DemandModel, maxDepartures: number): Likelihood =>
  model.hybrid ? new HybridLikelihood(model.hybrid, maxDepartures) : new AnyModelLikelihood(model);
