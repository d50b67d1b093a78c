import { Cabin } from './cabin';
import { less } from './dense';
import { listRates, TOLERANCE } from './expected-revenue';
import { groupGains } from './groups';
import { hoisted } from './hoisted';
import { doubleAt, intAt, pairAt, setDouble, setPair } from './memory';

/** Writes what a day's sales gain on `term` at each count of places, with `earned` times their revenue. */
function listGains(limit: i32, sales: usize, revenue: usize, earned: f64, term: usize, gains: usize): void {
  const weight = hoisted(earned);
  for (let left = 0; left <= limit; left += 2) {
    const fares = f64x2.mul(weight, pairAt(revenue, left));
    setPair(
      gains,
      left,
      less(fares, pairAt(sales, left), f64x2.sub(pairAt(term, left), pairAt(term, left - 1))),
    );
  }
}

/** Adds the cancellations' part to the gains in `next`, which makes it the term after `term`, and adds that to `value`. */
function addTerm(limit: i32, hazard: f64, scale: f64, term: usize, next: usize, value: usize): void {
  const rate = hoisted(hazard);
  const factor = hoisted(scale);
  const two = hoisted(2);
  let onHand = f64x2(<f64>limit, <f64>(limit - 1));
  for (let left = 0; left <= limit; left += 2) {
    const freed = f64x2.sub(pairAt(term, left), pairAt(term, left + 1));
    const slope = less(pairAt(next, left), f64x2.mul(rate, onHand), freed);
    const change = f64x2.mul(factor, slope);
    setPair(next, left, change);
    setPair(value, left, f64x2.add(pairAt(value, left), change));
    onHand = f64x2.sub(onHand, two);
  }
  setDouble(next, limit + 1, 0);
  setDouble(value, limit + 1, 0);
}

/**
 * The expected revenue of the bid prices under the true demand and cancellations. Within a day the value of s places
 * follows W[s]′ = revenue[s] − sales[s]·(W[s] − W[s − 1]) + μ·(limit − s)·(W[s + 1] − W[s]), which its Taylor series solves.
 */
export function expectedOverbookedRevenue(cabin: Cabin, limit: i32): f64 {
  const row = <usize>(cabin.stride + 4) * 8;
  memory.fill(cabin.scratch, 0, 5 * row);
  // Rows go by places left, from 0, and a zero stands on either side.
  const value = cabin.scratch + 8;
  const sales = value + row;
  const revenue = sales + row;
  const odd = revenue + row;
  const even = odd + row;
  for (let left = limit - 1; left >= 0; left--)
    setDouble(value, left, doubleAt(value, left + 1) - doubleAt(cabin.finalPrices, left));

  for (let slice = cabin.slices - 1; slice >= 0; slice--) {
    const opening = intAt(cabin.sliceEdges, slice);
    const closing = intAt(cabin.sliceEdges, slice + 1);
    const perDay = 1 / <f64>(opening - closing);
    const hazard = doubleAt(cabin.hazards, slice) * perDay;
    const dispersion = doubleAt(cabin.dispersion, slice);
    for (let day = closing; day < opening; day++) {
      const events =
        listRates(cabin, limit, slice, day, perDay, sales + 8, revenue + 8) + hazard * <f64>limit;
      const steps = <i32>ceil(events / 2);
      const length = 1 / <f64>steps;
      for (let step = 0; step < steps; step++) {
        let term = value;
        for (let order = 1, size: f64 = 1; size > TOLERANCE; order++) {
          const next = order & 1 ? odd : even;
          const earned = order == 1 ? doubleAt(cabin.fareWeights, day) : 0;
          listGains(limit, sales, revenue, earned, term, next);
          if (dispersion > 1) groupGains(next, limit + 1, dispersion);
          addTerm(limit, hazard, length / <f64>order, term, next, value);
          term = next;
          size *= (2 * events * length) / <f64>(order + 1);
        }
      }
    }
  }
  return doubleAt(value, limit);
}
