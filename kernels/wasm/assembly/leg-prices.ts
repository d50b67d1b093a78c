import { listOffers, SALES_PER_STEP } from './bid-prices';
import { Cabin, daysOf } from './cabin';
import { doubleAt, intAt, pairAt, setDouble, setPair } from './memory';

/** Writes the sales of a whole slice at each bid price of a row, and returns the largest. */
function listSales(cabin: Cabin, limit: i32, slice: i32, prices: usize, sales: usize): f64 {
  listOffers(cabin, slice);
  const days = daysOf(cabin, slice);
  let line = cabin.lines;
  for (let place = 0; place < limit; place++) {
    while (doubleAt(prices, place) < doubleAt(line, 2)) line += 24;
    setDouble(sales, place, days * doubleAt(line, 1));
  }
  return days * doubleAt(line, 1);
}

/** One Euler step of the chances of each count of places. Entry −1 is the leg without a place. */
function flow(limit: i32, chances: usize, sales: usize, next: usize, length: f64, hazard: f64): void {
  const step = f64x2.splat(length);
  const rate = f64x2.splat(hazard);
  const one = f64x2.splat(1);
  let onHand = f64x2(<f64>limit, <f64>(limit - 1));
  for (let place = -1; place < limit; place += 2) {
    const now = pairAt(chances, place);
    const sold = f64x2.sub(
      f64x2.mul(pairAt(chances, place + 1), pairAt(sales, place + 1)),
      f64x2.mul(now, pairAt(sales, place)),
    );
    const freed = f64x2.sub(
      f64x2.mul(pairAt(chances, place - 1), f64x2.add(onHand, one)),
      f64x2.mul(now, onHand),
    );
    const moved = f64x2.add(now, f64x2.mul(step, f64x2.add(sold, f64x2.mul(rate, freed))));
    // Chances that fade towards the least doubles would slow every step.
    setPair(next, place, v128.and(moved, f64x2.gt(moved, f64x2.splat(1e-30))));
    onHand = f64x2.sub(onHand, f64x2.splat(2));
  }
  setDouble(next, limit, 0);
}

/**
 * Follows a solved leg forwards from `places`, and writes its mean bid price in the middle of each slice. The prices of
 * that day stand for the whole slice, and a leg that is full counts with the price of its last place.
 */
export function expectPrices(cabin: Cabin, limit: i32, places: i32, periods: bool, out: usize): void {
  const row = <usize>(cabin.stride + 4) * 8;
  memory.fill(cabin.scratch, 0, 3 * row);
  let chances = cabin.scratch + 16;
  let next = chances + row;
  const sales = next + row;
  setDouble(chances, places - 1, 1);
  for (let slice = 0; slice < cabin.slices; slice++) {
    const day = (intAt(cabin.sliceEdges, slice) + intAt(cabin.sliceEdges, slice + 1) - 1) / 2;
    const prices = cabin.bidPrices + <usize>(day * cabin.stride) * 8;
    const hazard = doubleAt(cabin.hazards, slice);
    const events = listSales(cabin, limit, slice, prices, sales) + hazard * <f64>limit;
    const steps = periods ? 1 : 1 + <i32>(events / SALES_PER_STEP);
    for (let step = 0; step < steps; step++) {
      if (step == steps / 2) {
        let mean = doubleAt(chances, -1) * doubleAt(prices, 0);
        for (let place = 0; place < limit; place++)
          mean += doubleAt(chances, place) * doubleAt(prices, place);
        setDouble(out, slice, max<f64>(0, mean));
      }
      flow(limit, chances, sales, next, 1 / <f64>steps, hazard);
      const moved = next;
      next = chances;
      chances = moved;
    }
  }
}
