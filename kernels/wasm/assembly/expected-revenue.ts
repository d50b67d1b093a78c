import { Cabin } from './cabin';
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

/**
 * The expected revenue of the bid prices under the true demand. Within a day the value of x seats follows the
 * linear W[x]′ = revenue[x] − sales[x]·(W[x] − W[x − 1]), which its Taylor series solves.
 */
export function expectedRevenue(cabin: Cabin): f64 {
  const stride = cabin.stride;
  const row = <usize>(stride + 2) * 8;
  memory.fill(cabin.scratch, 0, 4 * row);
  // Two zeros lead each row, and stand for a flight without seats.
  const value = cabin.scratch + 16;
  const term = value + row;
  const sales = term + row;
  const revenue = sales + row;

  for (let slice = cabin.slices - 1; slice >= 0; slice--) {
    const opening = intAt(cabin.sliceEdges, slice);
    const closing = intAt(cabin.sliceEdges, slice + 1);
    for (let day = closing; day < opening; day++) {
      const largest = listRates(
        cabin,
        cabin.capacity,
        slice,
        day,
        1 / <f64>(opening - closing),
        sales,
        revenue,
      );
      const steps = <i32>ceil(largest / 2);
      const length = 1 / <f64>steps;
      for (let step = 0; step < steps; step++) {
        let scale = hoisted(length);
        for (let seat = stride - 2; seat >= 0; seat -= 2) {
          const now = pairAt(value, seat);
          const slope = less(
            pairAt(revenue, seat),
            pairAt(sales, seat),
            f64x2.sub(now, pairAt(value, seat - 1)),
          );
          setPair(term, seat, f64x2.mul(scale, slope));
          setPair(value, seat, f64x2.add(now, f64x2.mul(scale, slope)));
        }
        for (let order: f64 = 2, size = largest * length; size > TOLERANCE; order++) {
          scale = hoisted(length / order);
          for (let seat = stride - 2; seat >= 0; seat -= 2) {
            const difference = f64x2.sub(pairAt(term, seat - 1), pairAt(term, seat));
            const next = f64x2.mul(f64x2.mul(scale, pairAt(sales, seat)), difference);
            setPair(term, seat, next);
            setPair(value, seat, f64x2.add(pairAt(value, seat), next));
          }
          size *= (2 * largest * length) / (order + 1);
        }
      }
    }
  }
  return doubleAt(value, cabin.capacity - 1);
}
