import { Cabin, daysOf } from './cabin';
import { less } from './dense';
import { doubleAt, intAt, pairAt, setDouble, setPair } from './memory';

/** Expected sales per step of Heun's method. At most 1 keeps the bid prices falling with the seats left. */
export const SALES_PER_STEP: f64 = 0.5;
/** Below this, one Euler step a day is as good. */
const QUIET_DAY: f64 = 0.01;

/**
 * Lists the slice's offers as lines gain(b) = revenue − demand·b per day, each followed by the bid price below
 * which the next line is better. Returns the demand of the widest offer.
 */
export function listOffers(cabin: Cabin, slice: i32): f64 {
  const days = daysOf(cabin, slice);
  let line = cabin.lines;
  let demand: f64 = 0;
  let revenue: f64 = 0;
  setPair(line, 0, f64x2.splat(0));
  for (let cell = slice * cabin.classes; cell < (slice + 1) * cabin.classes; cell++) {
    const added = doubleAt(cabin.marginalDemand, cell) / days;
    if (added <= 0) continue;
    const fare = doubleAt(cabin.marginalFares, cell);
    demand += added;
    revenue += added * fare;
    setDouble(line, 2, fare);
    line += 24;
    setDouble(line, 0, revenue);
    setDouble(line, 1, demand);
  }
  setDouble(line, 2, -Infinity);
  return demand;
}

/**
 * One Euler step of b[x]′ = gain(b[x]) − gain(b[x − 1]) from `source`, averaged with `base` into `target`.
 * Bid prices fall with the seats left, so the best offer is found by walking on, never by searching.
 */
export function advance(
  cabin: Cabin,
  source: usize,
  base: usize,
  target: usize,
  step: f64,
  share: f64,
): void {
  const stepped = f64x2.splat(share);
  const kept = f64x2.splat(1 - share);
  const length = f64x2.splat(step);
  const stride = cabin.stride;
  let line = cabin.lines;
  let previous = f64x2.splat(0);
  for (let seat = 0; seat < stride; seat += 2) {
    const prices = pairAt(source, seat);
    let gain = less(v128.load64_splat(line), v128.load64_splat(line, 8), prices);
    while (doubleAt(source, seat + 1) < doubleAt(line, 2)) {
      line += 24;
      gain = f64x2.pmax(gain, less(v128.load64_splat(line), v128.load64_splat(line, 8), prices));
    }
    const change = f64x2.sub(gain, f64x2.shuffle(previous, gain, 1, 2));
    const next = f64x2.add(prices, f64x2.mul(length, change));
    setPair(target, seat, f64x2.add(f64x2.mul(stepped, next), f64x2.mul(kept, pairAt(base, seat))));
    previous = gain;
  }
}

/**
 * Takes the bid prices at `later` back through a slice whose offers are in `cabin.lines`, and sell at most `demand` a day.
 * Returns the row of its opening.
 */
export function solveSlice(cabin: Cabin, slice: i32, demand: f64, later: usize): usize {
  const row = <usize>cabin.stride * 8;
  const trial = cabin.scratch;
  const steps = <i32>ceil(demand / SALES_PER_STEP);
  for (let day = intAt(cabin.sliceEdges, slice + 1); day < intAt(cabin.sliceEdges, slice); day++) {
    const today = cabin.bidPrices + <usize>day * row;
    if (demand < QUIET_DAY) advance(cabin, later, later, today, 1, 1);
    else {
      for (let step = 0; step < steps; step++, later = today) {
        advance(cabin, later, later, trial, 1 / <f64>steps, 1);
        advance(cabin, trial, later, today, 1 / <f64>steps, 0.5);
      }
    }
    later = today;
  }
  return later;
}

/** The dynamic program in continuous time, backwards from departure. Fills in the bid prices of each day's opening. */
export function solveBidPrices(cabin: Cabin): void {
  const row = <usize>cabin.stride * 8;
  let later = cabin.scratch + row;
  memory.fill(later, 0, row);
  for (let slice = cabin.slices - 1; slice >= 0; slice--)
    later = solveSlice(cabin, slice, listOffers(cabin, slice), later);
}
