import type { Eventually } from './eventually.js';
import type { FlightsSpec, Plan } from './flights.js';

/*
 * A network as the kernels see it. A trip is what one market sells, and takes a seat on each of its legs. Time is cut
 * into stages, within which no trip changes its slice. Days and places are counted as in flights.ts.
 */

export interface Leg {
  capacity: number;
  /** The most bookings on hand. Above the capacity where the leg is overbooked. */
  limit: number;
  deniedBoardingCost: number;
}

export interface Trip extends Pick<FlightsSpec, 'fares' | 'sliceEdges' | 'overbooking'> {
  legs: readonly number[];
}

export interface NetworkSpec {
  legs: readonly Leg[];
  trips: readonly Trip[];
  /** Days before departure, falling to 0. They include every trip's slice edges. */
  stageEdges: Int32Array;
  /** True where a day is a period that brings at most one customer, and not a stretch of a Poisson process. */
  periods: boolean;
}

/** Where the sales of a departure stand: at the opening of a stage, with these places left on each leg. */
export interface Position {
  stage: number;
  places: Int32Array;
}

/** The fare that a leg sees of a trip is factor · fare − offset. Both are [use][stage]; see `firstUses`. */
export interface FareSplit {
  readonly factors: Float64Array;
  readonly offsets: Float64Array;
}

/** How the bookings on each leg come and fall away. Zeros stand for Poisson demand that always flies. */
export interface LegRates {
  /** [leg][stage]: the hazard of cancellation over the whole stage. */
  readonly hazards: Float64Array;
  /** [leg][stage]: the variance of demand over its mean. */
  readonly dispersion: Float64Array;
  /** [leg] */
  readonly noShows: Float64Array;
}

export interface LegPrograms {
  /** For each trip. */
  plans: readonly Pick<Plan, 'marginalFares' | 'marginalDemand'>[];
  split: FareSplit;
  rates: LegRates;
  from: Position;
}

/** A dynamic program for each leg of a network. */
export interface Legs {
  /** For each leg, [day][places left − 1], with `strideOf(leg)` entries to a day. */
  readonly bidPrices: readonly Float64Array[];
  /**
   * Solves all legs, and returns the sum of their values with every place free. Where `expectedPrices` is given, it
   * gets [leg][stage]: the mean bid price in that stage when the leg sells on from its position.
   */
  solve(programs: LegPrograms, expectedPrices?: Float64Array): Eventually<number>;
}

export const strideOf = ({ limit }: Leg): number => limit + (limit % 2);

/** A use is one leg of one trip. They are numbered trip by trip; this gives each trip's first, and then their count. */
export function firstUses({ trips }: NetworkSpec): Int32Array {
  const first = new Int32Array(trips.length + 1);
  for (const [trip, { legs }] of trips.entries()) first[trip + 1] = first[trip] + legs.length;
  return first;
}

/** [stage]: the trip's slice, or −1 before its sales open. */
export function slicesByStage({ sliceEdges }: Trip, stageEdges: Int32Array): Int32Array {
  let slice = -1;
  return stageEdges.subarray(0, -1).map((opening) => {
    while (sliceEdges[slice + 1] >= opening) slice++;
    return slice;
  });
}

/** For each leg, the trips that take it. */
export function tripsByLeg({ legs, trips }: NetworkSpec): number[][] {
  const byLeg = legs.map((): number[] => []);
  for (const [trip, { legs: taken }] of trips.entries()) for (const leg of taken) byLeg[leg].push(trip);
  return byLeg;
}
