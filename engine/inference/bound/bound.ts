import type { Workspace } from '../../../kernels/backend.js';
import type { Checkpoint } from '../../../kernels/checkpoint.js';
import type { DriftStep } from '../../../kernels/drift-step.js';
import {
  createLinearization,
  type DemandModel,
  type Linearization,
} from '../../model/demand/demand-model.js';
import type { Availability } from '../../model/observation.js';
import type { Belief, LinearMeasurement } from '../belief/belief.js';
import { createBelief, type Uncertainty } from '../belief/uncertainty.js';
import { checkpointSaved } from '../estimator.js';

/**
 * The posterior Cramér-Rao bound of eq. 32, kept as a covariance. Adding the information M of eq. 36 is a Kalman
 * update with noise h, which needs no inverse and so accepts parameters that never drift.
 */
export class Bound {
  private readonly belief: Belief;
  private readonly linearization: Linearization;
  private readonly measurement: LinearMeasurement;

  constructor(
    private readonly model: DemandModel,
    start: Uncertainty,
    workspace: Workspace,
  ) {
    this.belief = createBelief(workspace, model, start);
    const { rows, expected } = (this.linearization = createLinearization(model));
    this.measurement = { rows, noise: expected };
  }

  predict(step: DriftStep): void {
    this.belief.addDrift(step);
  }

  update(trueState: Float64Array, availability: Availability): void {
    this.model.linearize(trueState, availability, this.linearization);
    this.belief.observe(this.measurement);
  }

  checkpoint(checkpoint: Checkpoint): Promise<void> {
    return checkpointSaved(this.belief, checkpoint);
  }

  variances(out: Float64Array): void {
    this.belief.variances(out);
  }
}
