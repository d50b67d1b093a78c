import type { DriftStep } from '../../../kernels/drift-step.js';
import type { Sequential, SparseRows } from '../../../kernels/gaussian.js';
import type { SavedEstimator } from '../saved.js';
import type { Form } from './form.js';

/** Noise that the first `rows` rows have in common. A belief asks for the form that it can use. */
export interface SharedNoise {
  readonly rows: number;
  /** The lower triangle of its covariance, `rows` entries to a row. */
  triangle(): Float64Array;
  /** F, as [row][elasticity], where F·Fᵀ is its covariance. */
  loadings(): Float64Array;
}

/** Linear observations of the state. */
export interface LinearMeasurement {
  readonly rows: SparseRows;
  /** Observed minus predicted, per row. Without it the mean stays where it is. */
  readonly innovation?: Float64Array;
  /** Each row's own noise variance, above zero. */
  readonly noise: Float64Array;
  readonly shared?: SharedNoise;
  /** Is written by the update, for the likelihood. */
  readonly sequential?: Sequential;
}

/** The lower Cholesky factor L of a covariance, with a zero column for each direction that has no variance. */
export interface Root {
  /** Adds L · vector to `out`. For standard normal numbers, that is a draw of the error. */
  multiply(vector: Float64Array, out: Float64Array): void;
}

/** A normal distribution of the state with covariance P, known by what can be done with it. */
export interface Belief {
  readonly form: Form;
  readonly size: number;
  readonly mean: Float64Array;
  /** P ← P + Q */
  addDrift(step: DriftStep): void;
  /** The Kalman update. */
  observe(measurement: LinearMeasurement): void;
  /** Multiplies each parameter by its factor, in the mean and in P. */
  scale(factors: Float64Array): void;
  variances(out: Float64Array): void;
  /** An entry of P. */
  at(row: number, column: number): number;
  /** `noise` + j·P·jᵀ, for one of the rows j. */
  varianceOf(rows: SparseRows, row: number, noise?: number): number;
  /** Adds P · vector to `out`. */
  multiply(vector: Float64Array, out: Float64Array): void;
  /** Writes the covariance of one parameter with each from `first` up to itself. */
  covariancesOf(parameter: number, first: number, out: Float64Array): void;
  /** For draws. It holds until the belief changes. */
  root(): Root;
  save(): SavedEstimator;
  /** Takes what a belief of the same form saved. */
  restore(saved: SavedEstimator): void;
}

export interface Entries {
  at(row: number, column: number): number;
}

/** `Belief.varianceOf`, from single entries of P. */
export function varianceFromEntries(entries: Entries, rows: SparseRows, row: number, noise: number): number {
  const { starts, columns, values } = rows;
  for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
    for (let other = starts[row]; other < starts[row + 1]; other++)
      noise += values[entry] * entries.at(columns[entry], columns[other]) * values[other];
  }
  return noise;
}
