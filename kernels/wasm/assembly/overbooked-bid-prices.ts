/*
 * The dynamic program with lumpy demand and cancellations (Subramanian, Stidham and Lautenbacher 1999). With x bookings on hand, each
 * cancelled at the hazard μ, the bid price b(x) = V(x) − V(x + 1) follows
 *
 *   b(x)′ = gain(b(x)) − gain(b(x + 1)) + μ·(x·b(x − 1) − (x + 1)·b(x))
 *
 * Rows are indexed by places left − 1, which is limit − 1 − x, so that bid prices fall along a row as they do without
 * cancellations.
 */
import { listOffers, SALES_PER_STEP } from './bid-prices';
import { Cabin, daysOf } from './cabin';
import { less } from './dense';
import { groupGains } from './groups';
import { hoisted } from './hoisted';
import { doubleAt, intAt, pairAt, setDouble, setPair } from './memory';

/** The first row of the scratch holds gains, the second the bid prices as they stand, the third a trial step. */
function scratchRow(cabin: Cabin, row: i32): usize {
  return cabin.scratch + <usize>(row * (cabin.stride + 4) + 2) * 8;
}

/** Writes the gain per day of the best offer at each bid price. */
function listGains(cabin: Cabin, limit: i32, fareWeight: f64, prices: usize, gains: usize): void {
  const weight = f64x2.splat(fareWeight);
  let line = cabin.lines;
  let revenue = f64x2.mul(weight, v128.load64_splat(line));
  let demand = v128.load64_splat(line, 8);
  let nextFare = fareWeight * doubleAt(line, 2);
  for (let place = 0; place < limit; place += 2) {
    const pair = pairAt(prices, place);
    let gain = less(revenue, demand, pair);
    while (doubleAt(prices, place + 1) < nextFare) {
      line += 24;
      revenue = f64x2.mul(weight, v128.load64_splat(line));
      demand = v128.load64_splat(line, 8);
      nextFare = fareWeight * doubleAt(line, 2);
      gain = f64x2.pmax(gain, less(revenue, demand, pair));
    }
    setPair(gains, place, gain);
  }
}

/** One Euler step from `source`, averaged with the standing prices into `target`. Returns the empty flight's gain in it. */
function advance(
  cabin: Cabin,
  limit: i32,
  slice: i32,
  day: i32,
  source: usize,
  target: usize,
  step: f64,
  share: f64,
): f64 {
  // A zero leads the row: a flight at its limit gains nothing.
  const gains = scratchRow(cabin, 0);
  const base = scratchRow(cabin, 1);
  listGains(cabin, limit, doubleAt(cabin.fareWeights, day), source, gains);
  const dispersion = doubleAt(cabin.dispersion, slice);
  if (dispersion > 1) groupGains(gains, limit, dispersion);

  const stepped = hoisted(share);
  const kept = hoisted(1 - share);
  const length = hoisted(step);
  const hazard = hoisted(doubleAt(cabin.hazards, slice) / daysOf(cabin, slice));
  const two = hoisted(2);
  let onHand = f64x2(<f64>(limit - 1), <f64>(limit - 2));
  for (let place = 0; place < limit; place += 2) {
    const prices = pairAt(source, place);
    const sold = f64x2.sub(pairAt(gains, place), pairAt(gains, place - 1));
    const freed = f64x2.add(prices, f64x2.mul(onHand, f64x2.sub(prices, pairAt(source, place + 1))));
    const next = f64x2.add(prices, f64x2.mul(length, less(sold, hazard, freed)));
    setPair(target, place, f64x2.add(f64x2.mul(stepped, next), f64x2.mul(kept, pairAt(base, place))));
    onHand = f64x2.sub(onHand, two);
  }
  setDouble(target, limit, 0);
  return step * doubleAt(gains, limit - 1);
}

/** Starts the program at departure. */
export function startOverbooked(cabin: Cabin, limit: i32): void {
  memory.fill(cabin.scratch, 0, scratchRow(cabin, 3) - cabin.scratch);
  memory.copy(scratchRow(cabin, 1), cabin.finalPrices, <usize>limit * 8);
}

/**
 * Goes back through a slice whose offers are in `cabin.lines`, and sell at most `demand` a day. Fills in the bid prices of
 * each day's opening, over that day's fare weight so that they compare with the slice's marginal fares. Returns what the
 * slice adds to the value of the empty flight.
 */
export function solveOverbookedSlice(cabin: Cabin, limit: i32, slice: i32, demand: f64): f64 {
  const prices = scratchRow(cabin, 1);
  const trial = scratchRow(cabin, 2);
  const events = demand + (<f64>limit * doubleAt(cabin.hazards, slice)) / daysOf(cabin, slice);
  const steps = <i32>ceil(events / SALES_PER_STEP);
  const length = 1 / <f64>steps;
  let value: f64 = 0;
  for (let day = intAt(cabin.sliceEdges, slice + 1); day < intAt(cabin.sliceEdges, slice); day++) {
    for (let step = 0; step < steps; step++) {
      value += 0.5 * advance(cabin, limit, slice, day, prices, trial, length, 1);
      value += 0.5 * advance(cabin, limit, slice, day, trial, prices, length, 0.5);
    }
    const today = cabin.bidPrices + <usize>(day * cabin.stride) * 8;
    const scale = hoisted(1 / doubleAt(cabin.fareWeights, day));
    for (let place = 0; place < limit; place += 2)
      setPair(today, place, f64x2.mul(scale, pairAt(prices, place)));
  }
  return value;
}

/** Fills in the bid prices, and returns the value of the empty flight. */
export function solveOverbooked(cabin: Cabin, limit: i32): f64 {
  startOverbooked(cabin, limit);
  let value: f64 = 0;
  for (let slice = cabin.slices - 1; slice >= 0; slice--)
    value += solveOverbookedSlice(cabin, limit, slice, listOffers(cabin, slice));
  return value;
}
