/** A network as the literature states it: independent products, and periods that bring at most one request each. */
export interface PeriodProblem {
  periods: number;
  legs: { name: string; capacity: number }[];
  /** `legs` are places in the list of legs. `chances` is [period], in selling order. */
  products: { legs: number[]; fare: number; chances: Float64Array }[];
}
