import type { Departure } from '../../files/history/history.js';
import type { DemandModel } from '../../model/demand/demand-model.js';
import { sum } from '../../support/sum.js';
import { square } from './squares.js';

/** A departure's bookings, beside those that a constant demand expects under its offers. */
export interface DayTotal {
  day: number;
  booked: number;
  expected: number;
}

export function dayTotalsOf(
  model: DemandModel,
  state: Float64Array,
  departures: readonly Departure[],
): DayTotal[] {
  const cells = new Float64Array(model.slices * model.classes);
  return departures.map((departure) => {
    model.expect(state, departure, cells);
    return { day: departure.day, booked: sum(departure.bookings), expected: sum(cells) };
  });
}

/**
 * Each departure's demand over its `factors`, as far as its own bookings show it: the posterior mean of a Gamma factor.
 * Such a factor makes the surpluses of a departure's slices go together, which gives its variance. Where chance
 * explains that, all are 1.
 */
export function ownLevels(
  model: DemandModel,
  state: Float64Array,
  departures: readonly Departure[],
  factors: readonly number[],
): number[] {
  const cells = new Float64Array(model.slices * model.classes);
  const sums = departures.map((departure, index) => {
    model.expect(state, departure, cells);
    let [surplus, expected, squares, expectedSquares] = [0, 0, 0, 0];
    for (let slice = 0, cell = 0; slice < model.slices; slice++) {
      let [booked, mean] = [0, 0];
      for (let at = 0; at < model.classes; at++, cell++) {
        booked += departure.bookings[cell];
        mean += factors[index] * cells[cell];
      }
      surplus += booked - mean;
      expected += mean;
      squares += square(booked - mean);
      expectedSquares += square(mean);
    }
    return { surplus, expected, squares, expectedSquares, products: square(surplus) - squares };
  });
  const total = (of: (each: (typeof sums)[number]) => number): number => sum(sums.map(of));
  const products = total((each) => each.products);
  const beyondChance = products - 2 * Math.sqrt(total((each) => square(each.products)));
  if (!(beyondChance > 0)) return factors.map(() => 1);
  const variance =
    Math.min(products, 2 * beyondChance) / total((each) => square(each.expected) - each.expectedSquares);
  const noise =
    total((each) => each.squares - variance * each.expectedSquares) / total((each) => each.expected);
  const shape = Math.max(1, noise) / variance;
  return sums.map(({ surplus, expected }) => 1 + surplus / (expected + shape));
}

/** The same totals, with each day's factor in what is expected of it. */
export const withFactors = (totals: readonly DayTotal[], factorOf: (day: number) => number): DayTotal[] =>
  totals.map(({ day, booked, expected }) => ({ day, booked, expected: expected * factorOf(day) }));

/** A departure is compared with this many on each side, so that a season is not taken for a weekday or an event. */
export const NEIGHBOURS = 7;

/** How many times their expected bookings the departures around each one had. */
export const localLevels = (totals: readonly DayTotal[]): number[] =>
  totals.map((_, index) => {
    let [booked, expected] = [0.5, 0.5];
    for (let at = Math.max(0, index - NEIGHBOURS); at <= index + NEIGHBOURS && at < totals.length; at++) {
      booked += totals[at].booked;
      expected += totals[at].expected;
    }
    return booked / expected;
  });
