import type { Workspace } from '../../../kernels/backend.js';
import type { DriftStep } from '../../../kernels/drift-step.js';
import type { Gaussian, Measurement } from '../../../kernels/gaussian.js';
import {
  createLinearization,
  type DemandModel,
  type Linearization,
} from '../../model/demand/demand-model.js';
import { addDrift } from '../../model/drift.js';
import type { Availability } from '../../model/observation.js';
import { createBelief, readVariances, type Uncertainty } from '../belief/uncertainty.js';

/**
 * The posterior Cramér-Rao bound of eq. 32, kept as a covariance. Adding the information M of eq. 36 is a Kalman
 * update with noise h, which needs no inverse and so accepts parameters that never drift.
 */
export class Bound {
  private readonly belief: Gaussian;
  private readonly linearization: Linearization;
  private readonly measurement: Measurement;

  constructor(
    private readonly model: DemandModel,
    start: Uncertainty,
    workspace: Workspace,
  ) {
    this.belief = createBelief(workspace, start);
    const { rows, expected } = (this.linearization = createLinearization(model));
    const innovation = new Float64Array(expected.length);
    this.measurement = { rows, innovation, noise: expected, correlated: 0, sharedNoise: new Float64Array(0) };
  }

  predict(step: DriftStep): void {
    addDrift(this.belief, step);
  }

  update(trueState: Float64Array, availability: Availability): void {
    this.model.linearize(trueState, availability, this.linearization);
    this.belief.observe(this.measurement);
  }

  variances(out: Float64Array): void {
    readVariances(this.belief, out);
  }
}
