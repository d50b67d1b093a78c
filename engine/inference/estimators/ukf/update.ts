import { SparseRows } from '../../../../kernels/gaussian.js';
import { SHARED_COLUMNS } from '../../../../kernels/low-rank.js';
import type { Observation } from '../../../../kernels/observation.js';
import {
  createLinearization,
  type DemandModel,
  type Linearization,
} from '../../../model/demand/demand-model.js';
import { clampToFloor } from '../../../model/drift.js';
import type { Belief, LinearMeasurement } from '../../belief/belief.js';
import { liftToSd } from '../../lift.js';
import { ClosureCorrection } from '../../likelihood/closure-correction.js';
import { CountLikelihood } from '../../likelihood/counts.js';
import { SigmaPoints } from './sigma-points.js';

/** The UKF's update of one belief (§4.1). Only cells with a non-linear part go through the sigma points. */
export class UnscentedUpdate {
  private readonly sigmaPoints: SigmaPoints;
  private readonly linearization: Linearization;
  private readonly measurement: Required<LinearMeasurement>;
  private readonly lifted: Float64Array;
  private readonly noise: Float64Array;
  /** The rows of the linearization that have a non-linear part. */
  private readonly listed: Int32Array;
  /** The bookings of each row of the measurement. */
  private readonly counts: Float64Array;
  private correction?: ClosureCorrection;

  constructor(
    private readonly model: DemandModel,
    readonly belief: Belief,
  ) {
    const cells = model.slices * model.classes;
    // A low-rank belief is one of the hybrid model, where only the elasticities bend h.
    const bending = belief.form === 'low-rank' ? SHARED_COLUMNS : model.size - model.linearSize;
    this.sigmaPoints = new SigmaPoints(model, bending);
    this.linearization = createLinearization(model);
    this.measurement = {
      rows: new SparseRows(cells, cells * (model.rowEntries + bending)),
      innovation: new Float64Array(cells),
      noise: new Float64Array(cells),
      shared: this.sigmaPoints,
      sequential: { innovations: new Float64Array(cells), variances: new Float64Array(cells) },
    };
    this.lifted = new Float64Array(model.size);
    this.noise = new Float64Array(cells);
    this.counts = new Float64Array(cells);
    this.listed = new Int32Array(cells);
  }

  /** Returns the predictive log-likelihood. */
  take(observation: Observation): number {
    const { model, belief, measurement, linearization, listed } = this;
    const { rows } = linearization;
    model.linearize(belief.mean, observation, linearization);
    this.expectNoise(observation);

    let count = 0;
    for (let row = 0; row < rows.count; row++) if (!this.isLinear(row)) listed[count++] = row;
    this.sigmaPoints.transform(belief, observation, linearization, listed, count);

    measurement.rows.clear();
    for (let at = 0; at < count; at++) this.addRow(listed[at], observation);
    for (let row = 0; row < rows.count; row++) if (this.isLinear(row)) this.addRow(row, observation);
    belief.observe(measurement);
    if (observation.beforeBooking) {
      this.correction ??= new ClosureCorrection(model);
      belief.multiply(this.correction.at(this.lifted, observation), belief.mean);
    }
    clampToFloor(belief.mean);
    return this.logLikelihood();
  }

  /** By the chain rule, over the cells in the order in which the update took them. */
  private logLikelihood(): number {
    const { rows, noise, sequential } = this.measurement;
    const likelihood = new CountLikelihood();
    for (let row = 0; row < rows.count; row++) {
      const count = this.counts[row];
      likelihood.addPredicted(
        count,
        count - sequential.innovations[row],
        sequential.variances[row] - noise[row],
      );
    }
    return likelihood.total;
  }

  /** R = diag H(x̃). An estimate at the floor would claim a noiseless observation, so x̃ is at least one standard deviation. */
  private expectNoise(observation: Observation): void {
    const { model, belief, lifted } = this;
    belief.variances(lifted);
    liftToSd(model, belief.mean, lifted);
    model.expect(lifted, observation, this.noise);
  }

  /** A row's entries rise by column, so its last one tells. */
  private isLinear(row: number): boolean {
    const { starts, columns } = this.linearization.rows;
    return columns[starts[row + 1] - 1] < this.model.linearSize;
  }

  private addRow(row: number, { bookings }: Observation): void {
    const { rows: jacobian, cells, expected } = this.linearization;
    const { rows, innovation, noise } = this.measurement;
    const { first, count, slopes, bias } = this.sigmaPoints;
    const at = rows.count;
    const isListed = at < this.sigmaPoints.rows;
    for (let entry = jacobian.starts[row]; entry < jacobian.starts[row + 1]; entry++) {
      if (jacobian.columns[entry] < first) rows.add(jacobian.columns[entry], jacobian.values[entry]);
    }
    for (let column = 0; isListed && column < count; column++) {
      if (slopes[at * count + column] !== 0) rows.add(first + column, slopes[at * count + column]);
    }
    this.counts[at] = bookings[cells[row]];
    innovation[at] = bookings[cells[row]] - expected[row] - (isListed ? bias[at] : 0);
    noise[at] = this.noise[cells[row]];
    rows.endRow();
  }
}
