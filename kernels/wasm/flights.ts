import { finalBidPrices } from '../cancellations.js';
import type { Flight, Flights, FlightsSpec, Plan, Solution, TrueOffers } from '../flights.js';
import { OverbookedSeller } from '../sell-overbooked.js';
import { sell } from '../sell.js';
import type { Allocate, Allocation } from './arena.js';

/** The arrays of assembly/cabin.ts, in its order. */
function layOut({ fares, sliceEdges }: FlightsSpec, stride: number) {
  const slices = sliceEdges.length - 1;
  const cells = slices * fares.length;
  return {
    sliceEdges: [Int32Array, sliceEdges.length],
    marginalFares: [Float64Array, cells],
    marginalDemand: [Float64Array, cells],
    trueDemand: [Float64Array, cells],
    trueRevenue: [Float64Array, cells],
    bidPrices: [Float64Array, sliceEdges[0] * stride],
    lines: [Float64Array, 3 * (fares.length + 1)],
    scratch: [Float64Array, 5 * (stride + 4)],
    hazards: [Float64Array, slices],
    fareWeights: [Float64Array, sliceEdges[0]],
    dispersion: [Float64Array, slices],
    finalPrices: [Float64Array, stride],
  } as const;
}

/** Flies a batch one flight after the other, through one table of bid prices that stays in the cache. */
export class WasmFlights implements Flights {
  private readonly stride: number;
  private readonly slices: number;
  private readonly memory: Allocation<ReturnType<typeof layOut>>;
  private readonly overbooked?: OverbookedSeller;

  constructor(
    allocate: Allocate,
    private readonly spec: FlightsSpec,
  ) {
    const { capacity, overbooking } = spec;
    const limit = overbooking?.limit ?? capacity;
    this.stride = limit + (limit % 2);
    this.slices = spec.sliceEdges.length - 1;
    this.memory = allocate(layOut(spec, this.stride), [
      capacity,
      this.stride,
      this.slices,
      spec.fares.length,
    ]);
    this.memory.arrays.sliceEdges.set(spec.sliceEdges);
    this.overbooked = overbooking && new OverbookedSeller(spec, overbooking);
  }

  fly(flights: readonly Flight[]): void {
    const { bidPrices } = this.memory.arrays;
    for (const flight of flights) {
      this.setBidPrices(flight.plan);
      if (this.overbooked) this.overbooked.sell(flight, bidPrices, this.stride);
      else sell(this.spec, flight, bidPrices, this.stride);
      if (flight.trueOffers)
        flight.sales.expectedRevenue = this.expectedRevenue(flight.plan, flight.trueOffers);
    }
  }

  solve(plan: Plan, wanted: { daily?: boolean } = {}): Solution {
    const { capacity, sliceEdges } = this.spec;
    const limit = this.limitOf(plan);
    const extra = limit - capacity;
    const value = this.setBidPrices(plan);
    const ofDay = (day: number): Float64Array =>
      this.memory.arrays.bidPrices.subarray(day * this.stride, day * this.stride + limit);
    const bidPrices = new Float64Array(this.slices * capacity);
    const overbookingBidPrices = new Float64Array(this.slices * extra);
    for (let slice = 0; slice < this.slices; slice++) {
      const opening = ofDay(sliceEdges[slice] - 1);
      bidPrices.set(opening.subarray(extra), slice * capacity);
      overbookingBidPrices.set(opening.subarray(0, extra).toReversed(), slice * extra);
    }
    const daily = wanted.daily ? new Float64Array(sliceEdges[0] * limit) : undefined;
    for (let day = 0; daily && day < sliceEdges[0]; day++) daily.set(ofDay(day), day * limit);
    return {
      expectedRevenue: value ?? ofDay(sliceEdges[0] - 1).reduce((sum, price) => sum + price),
      bidPrices,
      ...(extra > 0 && { overbookingBidPrices }),
      ...(daily && { daily }),
    };
  }

  private limitOf({ limit = this.spec.capacity }: Plan): number {
    const most = this.spec.overbooking?.limit ?? this.spec.capacity;
    if (limit < this.spec.capacity || limit > most)
      throw new RangeError(`A plan's limit must be from ${this.spec.capacity} to ${most}, and is ${limit}`);
    return limit;
  }

  /** Fills in the table. Returns the flight's value where that is not simply the sum of its opening bid prices. */
  private setBidPrices(plan: Plan): number | undefined {
    const { kernels, arrays, record } = this.memory;
    const limit = this.limitOf(plan);
    arrays.marginalFares.set(plan.marginalFares);
    if (plan.bidPrices) return void this.repeatDaily(plan.bidPrices, limit);
    arrays.marginalDemand.set(plan.marginalDemand);
    if (!plan.attrition && !plan.dispersion) return void kernels.solveBidPrices(record);
    this.setRates(plan, limit);
    return kernels.solveOverbooked(record, limit);
  }

  private repeatDaily(bySlice: Float64Array, limit: number): void {
    const { sliceEdges } = this.spec;
    const { bidPrices } = this.memory.arrays;
    for (let slice = 0; slice < this.slices; slice++) {
      const last = sliceEdges[slice + 1] * this.stride;
      for (let place = 0; place < limit; place++) bidPrices[last + place] = bySlice[slice * limit + place];
      for (let day = sliceEdges[slice + 1] + 1; day < sliceEdges[slice]; day++)
        bidPrices.copyWithin(day * this.stride, last, last + limit);
    }
  }

  private setRates({ attrition, dispersion }: Plan | TrueOffers, limit: number): void {
    const { arrays } = this.memory;
    const { hazards, fareWeights, finalPrices } = arrays;
    if (dispersion) arrays.dispersion.set(dispersion);
    else arrays.dispersion.fill(1);
    if (!attrition) {
      hazards.fill(0);
      fareWeights.fill(1);
      finalPrices.fill(0);
      return;
    }
    const deniedBoardingCost = this.spec.overbooking?.deniedBoardingCost ?? 0;
    hazards.set(attrition.hazards);
    fareWeights.set(attrition.fareWeights);
    finalBidPrices(this.spec.capacity, { limit, deniedBoardingCost }, attrition.noShow, finalPrices);
  }

  /** Of the bid prices in the table. */
  private expectedRevenue(plan: Plan, offers: TrueOffers): number {
    const { kernels, arrays, record } = this.memory;
    arrays.trueDemand.set(offers.demand);
    arrays.trueRevenue.set(offers.revenue);
    if (!this.overbooked && !offers.dispersion) return kernels.expectedRevenue(record);
    if (this.overbooked && !offers.attrition)
      throw new Error('Under overbooking, the true offers need their attrition');
    const limit = this.limitOf(plan);
    this.setRates(offers, limit);
    return kernels.expectedOverbookedRevenue(record, limit);
  }
}
