import { Cabin, daysOf } from './cabin';
import { less } from './dense';
import { hoisted } from './hoisted';
import { doubleAt, intAt, pairAt, setDouble, setPair } from './memory';

/** The series of a step ends where its next term is below this share of its first. */
export const TOLERANCE: f64 = 1e-5;

/** Writes the true sales and revenue per day of the offer made at each count of seats. Returns the largest sales. */
export function listRates(
  cabin: Cabin,
  capacity: i32,
  slice: i32,
  day: i32,
  perDay: f64,
  sales: usize,
  revenue: usize,
): f64 {
  const classes = cabin.classes;
  const first = slice * classes;
  const prices = cabin.bidPrices + <usize>(day * cabin.stride) * 8;
  const fares = cabin.marginalFares + <usize>first * 8;
  let largest: f64 = 0;
  for (let seat = 0, offer = 0; seat < capacity;) {
    const price = doubleAt(prices, seat);
    while (offer < classes && doubleAt(fares, offer) > price) offer++;
    while (offer > 0 && doubleAt(fares, offer - 1) <= price) offer--;
    const from = offer < classes ? doubleAt(fares, offer) : -Infinity;
    const below = offer > 0 ? doubleAt(fares, offer - 1) : Infinity;
    const sold = offer > 0 ? doubleAt(cabin.trueDemand, first + offer - 1) * perDay : 0;
    const earned = offer > 0 ? doubleAt(cabin.trueRevenue, first + offer - 1) * perDay : 0;
    if (sold > largest) largest = sold;
    setDouble(sales, seat, sold);
    setDouble(revenue, seat++, earned);
    const low = hoisted(from);
    const high = hoisted(below);
    const soldPair = hoisted(sold);
    const earnedPair = hoisted(earned);
    for (; seat + 1 < capacity; seat += 2) {
      const pair = pairAt(prices, seat);
      if (v128.any_true(v128.or(f64x2.lt(pair, low), f64x2.ge(pair, high)))) break;
      setPair(sales, seat, soldPair);
      setPair(revenue, seat, earnedPair);
    }
  }
  return largest;
}

/** The series' next term for a pair of seats, from the last term of theirs and of the pair before. */
function nextTerm(scale: v128, sales: v128, before: v128, term: v128): v128 {
  return f64x2.mul(f64x2.mul(scale, sales), f64x2.sub(f64x2.shuffle(before, term, 1, 2), term));
}

/** Adds the first three terms of a step's series, and leaves the last in `term`. A scale of 0 leaves a term out. */
function startSeries(value: usize, row: usize, bytes: usize, length: f64, second: f64, third: f64): void {
  const scale1 = hoisted(length);
  const scale2 = hoisted(second);
  const scale3 = hoisted(third);
  let before = f64x2.splat(0);
  let before1 = before;
  let before2 = before;
  for (const end = value + bytes; value < end; value += 16) {
    const now = v128.load(value);
    const sales = v128.load(value + 2 * row);
    const price = f64x2.sub(now, f64x2.shuffle(before, now, 1, 2));
    const term1 = f64x2.mul(scale1, less(v128.load(value + 3 * row), sales, price));
    const term2 = nextTerm(scale2, sales, before1, term1);
    const term3 = nextTerm(scale3, sales, before2, term2);
    v128.store(value + row, term3);
    v128.store(value, f64x2.add(f64x2.add(f64x2.add(now, term1), term2), term3));
    before = now;
    before1 = term1;
    before2 = term2;
  }
}

/** Adds two more terms. */
function continueSeries(value: usize, row: usize, bytes: usize, first: f64, second: f64): void {
  const scale1 = hoisted(first);
  const scale2 = hoisted(second);
  let before = f64x2.splat(0);
  let before1 = before;
  for (const end = value + bytes; value < end; value += 16) {
    const last = v128.load(value + row);
    const sales = v128.load(value + 2 * row);
    const term1 = nextTerm(scale1, sales, before, last);
    const term2 = nextTerm(scale2, sales, before1, term1);
    v128.store(value + row, term2);
    v128.store(value, f64x2.add(f64x2.add(v128.load(value), term1), term2));
    before = last;
    before1 = term1;
  }
}

/** The terms that a step of this length needs, where at most `largest` is sold a day. */
function termsOf(largest: f64, length: f64): f64 {
  let terms: f64 = 1;
  for (let size = largest * length; size > TOLERANCE; size *= (2 * largest * length) / (terms + 1)) terms++;
  return terms;
}

function scaleOf(length: f64, order: f64, terms: f64): f64 {
  return order <= terms ? length / order : 0;
}

/**
 * The expected revenue of the bid prices under the true demand. Within a day the value of x seats follows the
 * linear W[x]′ = revenue[x] − sales[x]·(W[x] − W[x − 1]), which its Taylor series solves.
 */
export function expectedRevenue(cabin: Cabin): f64 {
  const bytes = <usize>cabin.stride * 8;
  const row = bytes + 16;
  // The rows are the value, the series' last term, the sales and the revenue.
  const value = cabin.scratch;
  memory.fill(value, 0, 4 * row);
  for (let slice = cabin.slices - 1; slice >= 0; slice--) {
    const perDay = 1 / daysOf(cabin, slice);
    for (let day = intAt(cabin.sliceEdges, slice + 1); day < intAt(cabin.sliceEdges, slice); day++) {
      const largest = listRates(cabin, cabin.capacity, slice, day, perDay, value + 2 * row, value + 3 * row);
      const steps = <i32>ceil(largest / 2);
      const length = 1 / <f64>steps;
      for (let step = 0; step < steps; step++) {
        const terms = termsOf(largest, length);
        startSeries(value, row, bytes, length, scaleOf(length, 2, terms), scaleOf(length, 3, terms));
        for (let order: f64 = 4; order <= terms; order += 2)
          continueSeries(value, row, bytes, length / order, scaleOf(length, order + 1, terms));
      }
    }
  }
  return doubleAt(value, cabin.capacity - 1);
}
