/** The arrays of all legs of a network. Laid out by ../legs.ts, in this order. */
@unmanaged
export class LegBatch {
  legs: i32;
  stages: i32;
  /** 1 where a day brings at most one customer. */
  periods: i32;
  stageEdges: usize;
  /** A `LegEntry` for each leg. */
  legEntries: usize;
  /** A `UseEntry` for each use, leg by leg. */
  useEntries: usize;
  /** [trip][stage]: the first cell of the trip's slice, or −1 before its sales open. */
  firstCells: usize;
  /** [trip][stage]: the stage's share of that slice. */
  shares: usize;
  /** Of all trips, one after the other. */
  marginalFares: usize;
  marginalDemand: usize;
  /** [use][stage] */
  factors: usize;
  offsets: usize;
  /** [leg][stage] */
  hazards: usize;
  dispersion: usize;
  expectedPrices: usize;
  /** For each leg a row of prices at departure, and then its table. */
  prices: usize;
  /** Room for the `Cabin` of the leg in hand, and for the arrays that it points to. */
  cabin: usize;
  mergedFares: usize;
  mergedDemand: usize;
  lines: usize;
  scratch: usize;
  ones: usize;
  /** Two lists of (fare, demand) pairs, and where their sorted runs end. */
  runs: usize;
  spareRuns: usize;
  runEnds: usize;
}

@unmanaged
export class LegEntry {
  capacity: i32;
  limit: i32;
  stride: i32;
  /** The places left at the first stage. */
  places: i32;
  /** Where its rows begin in `prices`, in doubles. */
  firstPrice: i32;
  firstUse: i32;
  uses: i32;
  /** The classes of all its trips together. */
  classes: i32;
}

@unmanaged
export class UseEntry {
  use: i32;
  trip: i32;
  classes: i32;
}
