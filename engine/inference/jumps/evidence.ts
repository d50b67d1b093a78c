import type { Observation } from '../../../kernels/observation.js';
import type { DriftStep } from '../../../kernels/drift-step.js';
import {
  createLinearization,
  type DemandModel,
  type Linearization,
} from '../../model/demand/demand-model.js';
import { multiplyByDrift } from '../../model/drift.js';
import { savedArray, type SavedEstimator } from '../saved.js';

const ARRAYS = ['before', 'bookings', 'forecast', 'error', 'drift'] as const;

/** What the departures since one of them say about a jump at that one, slice by slice. */
export class Onset {
  /** The estimate before the first of those departures. */
  readonly before: Float64Array;
  readonly bookings: Float64Array;
  /** Of those bookings, from `before`. */
  readonly forecast: Float64Array;
  /** The covariance of the slice's forecast with that of the whole departure, as a share of their product. */
  readonly error: Float64Array;
  /** The same for the drift since. */
  readonly drift: Float64Array;

  constructor({ size, slices }: DemandModel) {
    this.before = new Float64Array(size);
    [this.bookings, this.forecast, this.error, this.drift] = [0, 1, 2, 3].map(() => new Float64Array(slices));
  }

  begin(estimate: Float64Array): void {
    this.before.set(estimate);
    for (const sums of [this.bookings, this.forecast, this.error, this.drift]) sums.fill(0);
  }

  save(): SavedEstimator {
    return Object.fromEntries(ARRAYS.map((name) => [name, this[name].slice()]));
  }

  restore(saved: SavedEstimator): this {
    for (const name of ARRAYS) this[name].set(savedArray(saved, name, this[name].length));
    return this;
  }
}

export interface Forecaster {
  readonly estimate: Float64Array;
  multiply(vector: Float64Array, out: Float64Array): void;
}

/** One departure's bookings beside their forecast, summed by slice. */
export class SliceTotals {
  /** Over all slices: the bookings less their forecast, and the variance of that if counts are Poisson. */
  surprise = 0;
  variance = 0;
  private readonly linearization: Linearization;
  /** Where each slice's entries of the Jacobian begin. */
  private readonly starts: Int32Array;
  private readonly gradient: Float64Array;
  private readonly product: Float64Array;
  private readonly bookings: Float64Array;
  private readonly forecast: Float64Array;
  private readonly error: Float64Array;
  private readonly drift: Float64Array;
  private readonly linear: Float64Array;

  constructor(private readonly model: DemandModel) {
    const { size, slices } = model;
    this.linearization = createLinearization(model);
    this.starts = new Int32Array(slices + 1);
    [this.gradient, this.product] = [0, 1].map(() => new Float64Array(size));
    [this.bookings, this.forecast, this.error, this.drift, this.linear] = [0, 1, 2, 3, 4].map(
      () => new Float64Array(slices),
    );
  }

  /** `filter` has drifted to the departure by `step`, and has not yet seen it. */
  measure(filter: Forecaster, step: DriftStep, observation: Observation): void {
    const { model, starts, gradient, product, bookings, forecast, error, drift } = this;
    const { rows, cells, expected } = this.linearization;
    model.linearize(filter.estimate, observation, this.linearization);
    let [total, booked] = [0, 0];
    for (let slice = 0, row = 0; slice < model.slices; slice++) {
      bookings[slice] = forecast[slice] = 0;
      for (; row < rows.count && cells[row] < (slice + 1) * model.classes; row++) {
        bookings[slice] += observation.bookings[cells[row]];
        forecast[slice] += expected[row];
      }
      starts[slice + 1] = rows.starts[row];
      total += forecast[slice];
      booked += bookings[slice];
    }
    gradient.fill(0);
    for (let entry = 0; entry < starts[model.slices]; entry++)
      gradient[rows.columns[entry]] += rows.values[entry];
    filter.multiply(gradient, product.fill(0));
    this.applyJacobian(product, error);
    multiplyByDrift(step, gradient, product.fill(0));
    this.applyJacobian(product, drift);
    this.applyJacobian(filter.estimate, this.linear);
    this.surprise = booked - total;
    this.variance = total;
    for (let slice = 0; slice < model.slices; slice++) {
      const scale = forecast[slice] > 0 ? 1 / (forecast[slice] * total) : 0;
      this.variance += error[slice];
      error[slice] *= scale;
      drift[slice] *= scale;
    }
  }

  /** The forecast from an earlier estimate is taken to first order, which is exact in the demands and volumes. */
  addTo(onset: Onset): void {
    const { forecast, linear, product } = this;
    this.applyJacobian(onset.before, product);
    for (let slice = 0; slice < forecast.length; slice++) {
      onset.bookings[slice] += this.bookings[slice];
      onset.forecast[slice] += Math.max(0, forecast[slice] + product[slice] - linear[slice]);
      onset.drift[slice] += this.drift[slice];
    }
  }

  /** A slice that was closed at first shows its error only later. */
  raiseError({ error }: Onset): void {
    for (let slice = 0; slice < error.length; slice++)
      error[slice] = Math.max(error[slice], this.error[slice]);
  }

  private applyJacobian(vector: Float64Array, out: Float64Array): void {
    const { starts } = this;
    const { columns, values } = this.linearization.rows;
    for (let slice = 0, entry = 0; slice < starts.length - 1; slice++) {
      let sum = 0;
      for (const end = starts[slice + 1]; entry < end; entry++) sum += values[entry] * vector[columns[entry]];
      out[slice] = sum;
    }
  }
}
