/**
 * One departure, per cell ([slice][class]). A cell whose `open` is 0 carries no information.
 *
 * @example
 * const booked = ({ bookings }: Observation) => bookings.reduce((sum, count) => sum + count);
 */
export interface Observation {
  /** May be fractional: dispersion scales counts and shares alike. */
  readonly bookings: Float64Array;
  /** The share of the slice for which the class was on sale. */
  readonly open: Float64Array;
  /** The share for which it was the cheapest on sale. */
  readonly lowest: Float64Array;
  /** In a market with `closureFeedback`: those shares as they would have been with one booking fewer. */
  readonly beforeBooking?: Pick<Observation, 'open' | 'lowest'>;
}
