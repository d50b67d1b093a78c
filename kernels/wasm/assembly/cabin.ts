import { intAt } from './memory';

/** One flight's arrays. Laid out by ../flights.ts, in this order. */
@unmanaged
export class Cabin {
  capacity: i32;
  /** Entries to a row of `bidPrices`: the largest limit, made even. */
  stride: i32;
  slices: i32;
  classes: i32;
  sliceEdges: usize;
  marginalFares: usize;
  marginalDemand: usize;
  trueDemand: usize;
  trueRevenue: usize;
  /** [day][places left − 1] */
  bidPrices: usize;
  /** Three doubles for each offer. */
  lines: usize;
  /** Five rows of `stride + 4` doubles. */
  scratch: usize;
  /** [slice]: of cancellation, over the whole slice. */
  hazards: usize;
  /** [day] */
  fareWeights: usize;
  /** [slice]: the variance of demand over its mean. */
  dispersion: usize;
  /** [places left − 1]: what one more booking costs in denied boardings at departure. */
  finalPrices: usize;
}

export function daysOf(cabin: Cabin, slice: i32): f64 {
  return <f64>(intAt(cabin.sliceEdges, slice) - intAt(cabin.sliceEdges, slice + 1));
}
