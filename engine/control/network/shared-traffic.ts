import type { Plan } from '../../../kernels/flights.js';
import type { NetworkSpec } from '../../../kernels/legs.js';

/** For each two legs of a trip, the share of the first one's demand that takes the second too. */
export class SharedTraffic {
  /** [trip][leg of the trip][leg of the trip]: the place of that pair of legs in `demand`. */
  private readonly pairs: number[][][];
  private readonly demand: Float64Array;

  constructor({ legs, trips }: NetworkSpec) {
    const places = new Map<number, number>();
    function placeOf(first: number, second: number): number {
      const key = first * legs.length + second;
      if (!places.has(key)) places.set(key, places.size);
      return places.get(key)!;
    }
    this.pairs = trips.map((trip) =>
      trip.legs.map((first) => trip.legs.map((second) => placeOf(first, second))),
    );
    this.demand = new Float64Array(places.size);
  }

  /** Call it whenever the trips' plans have changed. */
  refresh(plans: readonly Plan[]): void {
    this.demand.fill(0);
    for (const [trip, { marginalDemand }] of plans.entries()) {
      let passengers = 0;
      for (let cell = 0; cell < marginalDemand.length; cell++) passengers += marginalDemand[cell];
      for (const row of this.pairs[trip]) for (const pair of row) this.demand[pair] += passengers;
    }
  }

  /** `first` and `second` count within the trip's legs. */
  share(trip: number, first: number, second: number): number {
    const row = this.pairs[trip][first];
    return this.demand[row[first]] > 0 ? this.demand[row[second]] / this.demand[row[first]] : 1;
  }
}
