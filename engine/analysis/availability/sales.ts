/** One row of a list of bookings, or one night of it. */
export interface Sale {
  /** Whole days before the departure. */
  lead: number;
  classIndex: number;
  /** Below 0 only where a running total falls. */
  seats: number;
  /** Of one seat. NaN where it is not known. */
  price: number;
  /** The days before the departure at which it was cancelled. A no-show stays on hand. */
  cancelledLead?: number;
}

export interface DepartureSales {
  day: number;
  capacity?: number;
  /** Earliest first, and within a day in the order of the file. */
  sales: Sale[];
  /** [slice]: 1 where the export does not hold the whole slice. */
  unobserved?: Uint8Array;
}

/** The sales of one market, one by one. */
export interface MarketSales {
  /** Highest fare first, with those that never sold. */
  classes: readonly { name: string; fare?: number }[];
  /** Whether the classes are bands of prices. */
  banded: boolean;
  /** Whether a departure is a night of a hotel. */
  nights: boolean;
  /** Otherwise the departures are numbered. */
  dated: boolean;
  sliceEdges: readonly number[];
  asOf?: number;
  /** Earliest first, with those that sold nothing. */
  departures: DepartureSales[];
}

export interface InferredAvailability {
  /** For each departure, [slice][class]: the share of the slice for which the class was on sale. */
  open: Float64Array[];
  /** Short clauses such as "Q closes at half full". Empty where the sales show no closure. */
  findings: string[];
}
