import type { Departure } from '../../engine/files/history/history.js';
import { toVector } from '../../engine/model/block.js';
import type { Market } from '../../engine/model/market-fields.js';
import { sum } from '../../engine/support/sum.js';
import { Random, randomKey } from '../../kernels/random.js';
import { rates } from './dense.js';
import { observationOf } from './markets.js';

/** Controls are read after each booking, and at this many moments of a slice. */
const MOMENTS = 50;

/** For one slice of one departure: how many of the cheapest classes are closed at a time from 0 to 1. */
type Control = (random: Random) => (time: number, booked: number) => number;

/** Each further run of some bookings closes a class for good. */
export const bookingLimits: Control = (random) => {
  const run = 3 + 12 * random.uniform();
  return (_time, booked) => Math.floor(booked / run);
};

/** As a bid price does, it rises with every booking and falls with time. */
export const bidPrices: Control = (random) => {
  const start = 3 * random.uniform();
  return (time, booked) => Math.floor(start + (booked - 10 * time) / 4);
};

/** Customers of constant demand, one at a time and without the simulator. The dearest class stays open. */
export function drawControlled(market: Market, control: Control, length: number, seed = 1): Departure[] {
  const random = new Random(randomKey('controlled history', seed));
  const { independent } = market.demand;
  const classes = market.classes.length;
  const ratesWith = market.classes.map((_, cheapest) => {
    const open = independent.map((row) => row.map((_level, index) => +(index <= cheapest)));
    return rates(market, [...toVector(market.demand)], observationOf(open, open));
  });

  function drawSlice(slice: number) {
    const [bookings, closed] = [Array(classes).fill(0), Array(classes).fill(0)];
    const closedAt = control(random);
    for (let time = 0, moment = 1; moment <= MOMENTS;) {
      const offered = Math.max(1, classes - Math.max(0, closedAt(time, sum(bookings))));
      const offer = ratesWith[offered - 1].slice(slice * offered, (slice + 1) * offered);
      const next = Math.min(moment / MOMENTS, time + random.exponential() / sum(offer));
      for (let index = offered; index < classes; index++) closed[index] += next - time;
      let pick = random.uniform() * sum(offer);
      if (next === moment / MOMENTS) moment++;
      else bookings[offer.findIndex((rate) => (pick -= rate) <= 0)]++;
      time = next;
    }
    return { bookings, open: closed.map((share) => (share > 1 - 1e-9 ? 0 : 1 - share)) };
  }

  return Array.from({ length }, (_, day) => {
    const slices = independent.map((_row, slice) => drawSlice(slice));
    const seen = observationOf(
      slices.map(({ bookings }) => bookings),
      slices.map(({ open }) => open),
    );
    return { label: String(day + 1), day, ...seen };
  });
}
