/** The covariance Q of one step of the state: diag(sd²) plus f·fᵀ for each common factor f. */
export interface DriftStep {
  readonly sd: Float64Array;
  readonly factors: readonly Float64Array[];
  /** Per factor, the parameters that it moves, rising; a belief reads no other entry. Searching for them would be quadratic. */
  readonly members?: readonly (readonly number[])[];
}

export function membersOf({ factors, members }: DriftStep, factor: number): readonly number[] {
  return members?.[factor] ?? [...factors[factor].keys()].filter((index) => factors[factor][index] !== 0);
}
