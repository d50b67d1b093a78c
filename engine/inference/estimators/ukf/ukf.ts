import { addLinearTerm, type Gaussian, type Measurement, SparseRows } from '../../../../kernels/gaussian.js';
import type { Observation } from '../../../../kernels/observation.js';
import { createLinearization, type Linearization } from '../../../model/demand/demand-model.js';
import { addDrift, clampToFloor } from '../../../model/drift.js';
import { createBelief, readVariances } from '../../belief/uncertainty.js';
import {
  defineEstimator,
  denseCost,
  type Estimator,
  type EstimatorContext,
  type SavedEstimator,
} from '../../estimator.js';
import { liftToSd } from '../../lift.js';
import { ClosureCorrection } from '../../likelihood/closure-correction.js';
import { SigmaPoints } from './sigma-points.js';

/** The unscented Kalman filter of §4.1. Only cells with a non-linear part go through the sigma points. */
class UnscentedFilter implements Estimator {
  readonly belief: Gaussian;
  readonly estimate: Float64Array;
  private readonly sigmaPoints: SigmaPoints;
  private readonly linearization: Linearization;
  private readonly measurement: Measurement;
  private readonly lifted: Float64Array;
  private readonly noise: Float64Array;
  /** The cells with a non-linear part, and their h(x̂). */
  private readonly cells: Int32Array;
  private readonly centre: Float64Array;
  private correction?: ClosureCorrection;

  constructor(private readonly context: EstimatorContext) {
    const { model } = context;
    const cells = model.slices * model.classes;
    this.belief = createBelief(context.workspace, context.uncertainty, cells);
    this.estimate = this.belief.mean;
    this.estimate.set(context.initialEstimate);
    this.sigmaPoints = new SigmaPoints(model);
    this.linearization = createLinearization(model);
    this.measurement = {
      rows: new SparseRows(cells, cells * (model.rowEntries + this.sigmaPoints.count)),
      innovation: new Float64Array(cells),
      noise: new Float64Array(cells),
      correlated: 0,
      sharedNoise: new Float64Array(cells * cells),
    };
    this.lifted = new Float64Array(model.size);
    this.noise = new Float64Array(cells);
    this.cells = new Int32Array(cells);
    this.centre = new Float64Array(cells);
  }

  predict(): void {
    addDrift(this.belief, this.context.drift.at(this.estimate));
  }

  update(observation: Observation): void {
    const { measurement, linearization } = this;
    const rows = linearization.rows;
    this.context.model.linearize(this.estimate, observation, linearization);
    this.expectNoise(observation);

    let listed = 0;
    for (let row = 0; row < rows.count; row++) {
      if (this.isLinear(row)) continue;
      this.cells[listed] = linearization.cells[row];
      this.centre[listed++] = linearization.expected[row];
    }
    this.sigmaPoints.transform(
      this.belief,
      observation,
      this.cells,
      this.centre,
      listed,
      measurement.sharedNoise,
    );

    measurement.rows.clear();
    measurement.correlated = listed;
    for (let row = 0; row < rows.count; row++) if (!this.isLinear(row)) this.addRow(row, observation);
    for (let row = 0; row < rows.count; row++) if (this.isLinear(row)) this.addRow(row, observation);
    this.belief.observe(measurement);
    if (observation.beforeBooking) {
      this.correction ??= new ClosureCorrection(this.context.model);
      addLinearTerm(this.belief, this.correction.at(this.lifted, observation));
    }
    clampToFloor(this.estimate);
  }

  variances(out: Float64Array): void {
    readVariances(this.belief, out);
  }

  save(): SavedEstimator {
    const { covariance, size, stride } = this.belief;
    const triangle = new Float64Array((size * (size + 1)) / 2);
    for (let row = 0; row < size; row++)
      triangle.set(covariance.subarray(row * stride, row * stride + row + 1), (row * (row + 1)) / 2);
    return { estimate: this.estimate.slice(), covariance: triangle };
  }

  restore(saved: SavedEstimator): void {
    const { covariance, size, stride } = this.belief;
    this.estimate.set(saved.estimate);
    for (let row = 0, at = 0; row < size; row++) {
      for (let column = 0; column <= row; column++)
        covariance[row * stride + column] = saved.covariance[at++];
    }
  }

  /** R = diag H(x̃). An estimate at the floor would claim a noiseless observation, so x̃ is at least one standard deviation. */
  private expectNoise(observation: Observation): void {
    const { lifted, estimate } = this;
    const { model } = this.context;
    readVariances(this.belief, lifted);
    liftToSd(model, estimate, lifted);
    model.expect(lifted, observation, this.noise);
  }

  /** A row's entries rise by column, so its last one tells. */
  private isLinear(row: number): boolean {
    const { starts, columns } = this.linearization.rows;
    return columns[starts[row + 1] - 1] < this.context.model.linearSize;
  }

  private addRow(row: number, { bookings }: Observation): void {
    const { rows: jacobian, cells, expected } = this.linearization;
    const { rows, innovation, noise, correlated } = this.measurement;
    const { count, slopes, bias } = this.sigmaPoints;
    const { linearSize } = this.context.model;
    const at = rows.count;
    for (let entry = jacobian.starts[row]; entry < jacobian.starts[row + 1]; entry++) {
      if (jacobian.columns[entry] < linearSize) rows.add(jacobian.columns[entry], jacobian.values[entry]);
    }
    for (let column = 0; at < correlated && column < count; column++) {
      if (slopes[at * count + column] !== 0) rows.add(linearSize + column, slopes[at * count + column]);
    }
    innovation[at] = bookings[cells[row]] - expected[row] - (at < correlated ? bias[at] : 0);
    noise[at] = this.noise[cells[row]];
    rows.endRow();
  }
}

export const ukf = defineEstimator({
  options: {},
  uncertainty: 'belief',
  cost(model) {
    const { secondsPerDeparture, bytes } = denseCost(model);
    // Without a linear part, every cell on sale shares its noise with every other.
    const correlated = model.linearSize > 0 ? 0 : model.slices * model.classes;
    return {
      secondsPerDeparture: secondsPerDeparture + 5e-11 * correlated ** 3,
      bytes: 6 * bytes + 16 * correlated ** 2,
    };
  },
  create: (context) => new UnscentedFilter(context),
});
