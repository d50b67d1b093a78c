/** The weight of the latest departure, as analysts usually set it. */
const WEIGHT = 0.1;

/**
 * Exponential smoothing under closures: each cell's smoothed bookings over its smoothed time on sale. Leave out a
 * cell that was closed, so that it keeps its figures.
 */
export class SmoothedRates {
  /** It changes both arrays in place. A cell that was never `offered` takes its first departure at full weight. */
  constructor(
    readonly rates: Float64Array,
    readonly offered: Float64Array,
  ) {}

  /** `emphasis` is a factor on this departure's weight. Returns the cell's new rate. */
  add(cell: number, bookings: number, open: number, emphasis = 1): number {
    const { rates, offered } = this;
    const usual = offered[cell] > 0 ? WEIGHT : 1;
    const weight = usual * emphasis;
    offered[cell] = (1 - usual) * offered[cell] + weight * open;
    return (rates[cell] += (weight * (bookings - open * rates[cell])) / offered[cell]);
  }
}
