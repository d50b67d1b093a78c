/*
 * The dynamic programs of a network's legs. Each leg becomes a flight whose classes are the offers of all its trips, at
 * the leg's part of their fares, and goes through the kernels of a flight.
 */
import { advance, listOffers, solveBidPrices } from './bid-prices';
import { Cabin } from './cabin';
import { LegBatch, LegEntry } from './leg-batch';
import { mergeFares } from './leg-fares';
import { expectPrices } from './leg-prices';
import { doubleAt, intAt } from './memory';
import { solveOverbooked } from './overbooked-bid-prices';

/** Points the batch's cabin at a leg, from `stage` on. */
function cabinOf(batch: LegBatch, leg: LegEntry, index: i32, stage: i32): Cabin {
  const cabin = changetype<Cabin>(batch.cabin);
  cabin.capacity = leg.capacity;
  cabin.stride = leg.stride;
  cabin.slices = batch.stages - stage;
  cabin.classes = leg.classes;
  cabin.sliceEdges = batch.stageEdges + <usize>stage * 4;
  cabin.marginalFares = batch.mergedFares;
  cabin.marginalDemand = batch.mergedDemand;
  cabin.finalPrices = batch.prices + <usize>leg.firstPrice * 8;
  cabin.bidPrices = cabin.finalPrices + <usize>leg.stride * 8;
  cabin.lines = batch.lines;
  cabin.scratch = batch.scratch;
  cabin.hazards = batch.hazards + <usize>(index * batch.stages + stage) * 8;
  cabin.fareWeights = batch.ones;
  cabin.dispersion = batch.dispersion + <usize>(index * batch.stages + stage) * 8;
  return cabin;
}

/** The exact program for at most one customer a day. A sale is weighed against the value of the day after. */
function solvePeriods(cabin: Cabin): void {
  const row = <usize>cabin.stride * 8;
  memory.fill(cabin.bidPrices, 0, row);
  for (let slice = cabin.slices - 1; slice >= 0; slice--) {
    listOffers(cabin, slice);
    for (let day = intAt(cabin.sliceEdges, slice + 1); day < intAt(cabin.sliceEdges, slice); day++) {
      const later = cabin.bidPrices + <usize>day * row;
      advance(cabin, later, later, later + row, 1, 1);
    }
  }
}

function isLumpy(cabin: Cabin): bool {
  for (let slice = 0; slice < cabin.slices; slice++) if (doubleAt(cabin.dispersion, slice) > 1) return true;
  return false;
}

/** Fills in the leg's table, and returns its value with every place free. */
function solveLeg(cabin: Cabin, limit: i32, periods: bool): f64 {
  if (limit > cabin.capacity || isLumpy(cabin)) return solveOverbooked(cabin, limit);
  if (periods) solvePeriods(cabin);
  else solveBidPrices(cabin);
  const first = (intAt(cabin.sliceEdges, 0) - (periods ? 0 : 1)) * cabin.stride;
  let value: f64 = 0;
  for (let seat = 0; seat < limit; seat++) value += doubleAt(cabin.bidPrices, first + seat);
  return value;
}

/** Solves every leg from `stage` on, and with `expect` follows it forwards too. Returns the sum of their values. */
export function solveLegs(batch: LegBatch, stage: i32, expect: bool): f64 {
  let value: f64 = 0;
  for (let index = 0; index < batch.legs; index++) {
    const leg = changetype<LegEntry>(batch.legEntries + <usize>index * offsetof<LegEntry>());
    const cabin = cabinOf(batch, leg, index, stage);
    for (let row = 0; row < cabin.slices; row++) mergeFares(batch, leg, stage + row, row);
    value += solveLeg(cabin, leg.limit, batch.periods != 0);
    const out = batch.expectedPrices + <usize>(index * batch.stages + stage) * 8;
    if (expect) expectPrices(cabin, leg.limit, leg.places, batch.periods != 0, out);
  }
  return value;
}
