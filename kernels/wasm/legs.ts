import { finalBidPrices } from '../cancellations.js';
import {
  firstUses,
  type LegPrograms,
  type Legs,
  type NetworkSpec,
  slicesByStage,
  strideOf,
  tripsByLeg,
} from '../legs.js';
import type { Allocate, Allocation } from './arena.js';

/** The sizes of `LegEntry` and `UseEntry` in assembly/leg-batch.ts, and where the former holds the places left. */
const LEG_FIELDS = 8;
const USE_FIELDS = 3;
const PLACES = 3;
const CABIN_FIELDS = 32;

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);
const largest = (values: readonly number[]): number =>
  values.reduce((most, value) => Math.max(most, value), 0);

/** The arrays of assembly/leg-batch.ts, in its order. */
function layOut({ legs, trips, stageEdges }: NetworkSpec, classes: number, uses: number) {
  const stages = stageEdges.length - 1;
  const cells = total(trips.map(({ fares, sliceEdges }) => fares.length * (sliceEdges.length - 1)));
  const strides = legs.map(strideOf);
  return {
    stageEdges: [Int32Array, stages + 1],
    legEntries: [Int32Array, LEG_FIELDS * legs.length],
    useEntries: [Int32Array, USE_FIELDS * uses],
    firstCells: [Int32Array, trips.length * stages],
    shares: [Float64Array, trips.length * stages],
    marginalFares: [Float64Array, cells],
    marginalDemand: [Float64Array, cells],
    factors: [Float64Array, uses * stages],
    offsets: [Float64Array, uses * stages],
    hazards: [Float64Array, legs.length * stages],
    dispersion: [Float64Array, legs.length * stages],
    expectedPrices: [Float64Array, legs.length * stages],
    // Beside its days a leg has the row at departure, and one before the first period.
    prices: [Float64Array, (stageEdges[0] + 2) * total(strides)],
    cabin: [Int32Array, CABIN_FIELDS],
    mergedFares: [Float64Array, stages * classes],
    mergedDemand: [Float64Array, stages * classes],
    lines: [Float64Array, 3 * (classes + 1)],
    scratch: [Float64Array, 5 * (largest(strides) + 4)],
    ones: [Float64Array, stageEdges[0]],
    runs: [Float64Array, 2 * classes],
    spareRuns: [Float64Array, 2 * classes],
    runEnds: [Int32Array, classes + 1],
  } as const;
}

export class WasmLegs implements Legs {
  readonly bidPrices: Float64Array[] = [];
  private readonly finalPrices: Float64Array[] = [];
  private readonly firstCell: number[] = [];
  private readonly memory: Allocation<ReturnType<typeof layOut>>;

  constructor(
    allocate: Allocate,
    private readonly spec: NetworkSpec,
  ) {
    const { legs, trips, stageEdges, periods } = spec;
    const byLeg = tripsByLeg(spec);
    const classes = byLeg.map((taking) => total(taking.map((trip) => trips[trip].fares.length)));
    this.memory = allocate(layOut(spec, largest(classes), total(byLeg.map(({ length }) => length))), [
      legs.length,
      stageEdges.length - 1,
      Number(periods),
    ]);
    this.memory.arrays.stageEdges.set(stageEdges);
    this.memory.arrays.ones.fill(1);
    this.listLegs(byLeg, classes);
    this.listTrips();
  }

  solve({ plans, split, rates, from }: LegPrograms, expectedPrices?: Float64Array): number {
    const { kernels, arrays, record } = this.memory;
    for (const [trip, { marginalFares, marginalDemand }] of plans.entries()) {
      arrays.marginalFares.set(marginalFares, this.firstCell[trip]);
      arrays.marginalDemand.set(marginalDemand, this.firstCell[trip]);
    }
    arrays.factors.set(split.factors);
    arrays.offsets.set(split.offsets);
    arrays.hazards.set(rates.hazards);
    arrays.dispersion.set(rates.dispersion);
    for (const [index, leg] of this.spec.legs.entries()) {
      arrays.legEntries[LEG_FIELDS * index + PLACES] = from.places[index];
      finalBidPrices(leg.capacity, leg, rates.noShows[index], this.finalPrices[index]);
    }
    const value = kernels.solveLegs(record, from.stage, expectedPrices ? 1 : 0);
    expectedPrices?.set(arrays.expectedPrices);
    return value;
  }

  private listLegs(byLeg: readonly number[][], classes: readonly number[]): void {
    const { legs, trips, stageEdges } = this.spec;
    const { legEntries, useEntries, prices } = this.memory.arrays;
    const firstUse = firstUses(this.spec);
    let [firstPrice, listed] = [0, 0];
    for (const [index, leg] of legs.entries()) {
      const stride = strideOf(leg);
      const taking = byLeg[index];
      legEntries.set(
        [leg.capacity, leg.limit, stride, leg.limit, firstPrice, listed, taking.length, classes[index]],
        LEG_FIELDS * index,
      );
      for (const trip of taking) {
        const use = firstUse[trip] + trips[trip].legs.indexOf(index);
        useEntries.set([use, trip, trips[trip].fares.length], USE_FIELDS * listed++);
      }
      this.finalPrices.push(prices.subarray(firstPrice, firstPrice + stride));
      this.bidPrices.push(prices.subarray(firstPrice + stride, firstPrice + (stageEdges[0] + 1) * stride));
      firstPrice += (stageEdges[0] + 2) * stride;
    }
  }

  private listTrips(): void {
    const { trips, stageEdges } = this.spec;
    const { firstCells, shares } = this.memory.arrays;
    let [cells, at] = [0, 0];
    for (const trip of trips) {
      const { fares, sliceEdges } = trip;
      for (const [stage, slice] of slicesByStage(trip, stageEdges).entries()) {
        const days = stageEdges[stage] - stageEdges[stage + 1];
        firstCells[at] = slice < 0 ? -1 : cells + slice * fares.length;
        shares[at++] = slice < 0 ? 0 : days / (sliceEdges[slice] - sliceEdges[slice + 1]);
      }
      this.firstCell.push(cells);
      cells += fares.length * (sliceEdges.length - 1);
    }
  }
}
