import { Cabin, daysOf } from './cabin';
import { less } from './dense';
import { hoisted } from './hoisted';
import { doubleAt, intAt, pairAt, setDouble, setPair } from './memory';

/** Expected sales per step of Heun's method. At most 1 keeps the bid prices falling with the seats left. */
export const SALES_PER_STEP: f64 = 0.5;
/** Below this, one Euler step a day is as good. */
const QUIET_DAY: f64 = 0.01;
/** Within this share of a fare, rounding may decide between two offers. */
const MARGIN: f64 = 1e-9;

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

/** Euler's step for a pair of seats, from their gains and those of the pair before. */
function stepped(prices: v128, length: v128, before: v128, gain: v128): v128 {
  return f64x2.add(prices, f64x2.mul(length, f64x2.sub(gain, f64x2.shuffle(before, gain, 1, 2))));
}

function wholeStep(prices: v128, before: v128, gain: v128): v128 {
  return f64x2.add(prices, f64x2.sub(gain, f64x2.shuffle(before, gain, 1, 2)));
}

function gainOn(line: usize, prices: v128): v128 {
  return less(v128.load64_splat(line), v128.load64_splat(line, 8), prices);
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
  const moved = hoisted(share);
  const kept = hoisted(1 - share);
  const length = hoisted(step);
  const stride = cabin.stride;
  let line = cabin.lines;
  let before = f64x2.splat(0);
  for (let seat = 0; seat < stride; seat += 2) {
    const prices = pairAt(source, seat);
    let gain = gainOn(line, prices);
    while (doubleAt(source, seat + 1) < doubleAt(line, 2))
      gain = f64x2.pmax(gain, gainOn((line += 24), prices));
    const next = stepped(prices, length, before, gain);
    setPair(target, seat, f64x2.add(f64x2.mul(moved, next), f64x2.mul(kept, pairAt(base, seat))));
    before = gain;
  }
}

/**
 * One step of Heun's method: two steps as in `advance`, the second from the result of the first. A seat's price depends
 * only on those of fewer seats, so both go in one pass.
 */
function advanceTwice(cabin: Cabin, source: usize, target: usize, step: f64): void {
  const length = hoisted(step);
  const half = hoisted(0.5);
  const end = source + <usize>cabin.stride * 8;
  let line = cabin.lines;
  let trialLine = line;
  let before = f64x2.splat(0);
  let trialBefore = before;
  while (source < end) {
    // A pair at which either step may walk on to a wider offer.
    const prices = v128.load(source);
    let gain = gainOn(line, prices);
    while (load<f64>(source, 8) < doubleAt(line, 2)) gain = f64x2.pmax(gain, gainOn((line += 24), prices));
    const trial = stepped(prices, length, before, gain);
    before = gain;
    gain = gainOn(trialLine, trial);
    while (f64x2.extract_lane(trial, 1) < doubleAt(trialLine, 2))
      gain = f64x2.pmax(gain, gainOn((trialLine += 24), trial));
    v128.store(target, f64x2.mul(half, f64x2.add(stepped(trial, length, trialBefore, gain), prices)));
    trialBefore = gain;
    source += 16;
    target += 16;
    if (line != trialLine) continue;

    // Most pairs keep the offer, and go through these loops, which have it in registers. Prices fall with the seats
    // left and rise in a step, so the last seat's price speaks for all before it.
    const revenue = v128.load64_splat(line);
    const demand = v128.load64_splat(line, 8);
    const least = doubleAt(line, 2) * (1 + MARGIN);
    // A day of one step, as most are, needs no product with its length.
    for (; step == 1 && source + 16 < end && load<f64>(source, 24) >= least; source += 32, target += 32) {
      const prices = v128.load(source);
      const gain = less(revenue, demand, prices);
      const trialGain = less(revenue, demand, wholeStep(prices, before, gain));
      const nextPrices = v128.load(source, 16);
      const nextGain = less(revenue, demand, nextPrices);
      const nextTrial = wholeStep(nextPrices, gain, nextGain);
      const twice = wholeStep(wholeStep(prices, before, gain), trialBefore, trialGain);
      v128.store(target, f64x2.mul(half, f64x2.add(twice, prices)));
      before = nextGain;
      trialBefore = less(revenue, demand, nextTrial);
      v128.store(
        target,
        f64x2.mul(half, f64x2.add(wholeStep(nextTrial, trialGain, trialBefore), nextPrices)),
        16,
      );
    }
    for (; source < end && load<f64>(source, 8) >= least; source += 16, target += 16) {
      const prices = v128.load(source);
      const gain = less(revenue, demand, prices);
      const trial = stepped(prices, length, before, gain);
      const trialGain = less(revenue, demand, trial);
      v128.store(target, f64x2.mul(half, f64x2.add(stepped(trial, length, trialBefore, trialGain), prices)));
      before = gain;
      trialBefore = trialGain;
    }
  }
}

/**
 * Takes the bid prices at `later` back through a slice whose offers are in `cabin.lines`, and sell at most `demand` a day.
 * Returns the row of its opening.
 */
export function solveSlice(cabin: Cabin, slice: i32, demand: f64, later: usize): usize {
  const row = <usize>cabin.stride * 8;
  const steps = <i32>ceil(demand / SALES_PER_STEP);
  for (let day = intAt(cabin.sliceEdges, slice + 1); day < intAt(cabin.sliceEdges, slice); day++) {
    const today = cabin.bidPrices + <usize>day * row;
    if (demand < QUIET_DAY) advance(cabin, later, later, today, 1, 1);
    else {
      for (let step = 0; step < steps; step++, later = today)
        advanceTwice(cabin, later, today, 1 / <f64>steps);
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
