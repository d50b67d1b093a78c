/** The covariance Q of one step of the state: diag(sd²) plus f·fᵀ for each common factor f. */
export interface DriftStep {
  readonly sd: Float64Array;
  readonly factors: readonly Float64Array[];
}
