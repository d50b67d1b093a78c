/** A sudden change in the number of customers that a filter has found, and has allowed for. */
export interface FoundJump {
  /** The clock's day of the first departure at the new level; without a clock, its number from 0. */
  day: number;
  /** The new level over the old, with a 95% interval. */
  factor: number;
  low: number;
  high: number;
  /** The slices that it touches, from 0. */
  firstSlice: number;
  lastSlice: number;
}
