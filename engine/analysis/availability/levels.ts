/*
 * The level of demand in each slice of each departure. Silence is a closure only where sales were to be expected, so a
 * quiet Saturday must be known as one. A level's prior is its weekday's times that of the weeks around it, in that slice.
 */
import { weekdayOf } from '../../model/departure-effects.js';

/** Each factor is drawn towards its prior by this many sales: a standard deviation of a third. */
const PRIOR_SALES = 9;
/** A slice's sales count by this weight for the level of the next: early and late customers have different busy days. */
const NEXT_SLICE = 0.5;
/** The departures to either side that show a date's season. */
const NEIGHBOURS = 7;

const ratio = (sales: number, expected: number): number => (PRIOR_SALES + sales) / (PRIOR_SALES + expected);

function withNextSlices(values: Float64Array): Float64Array {
  const sums = values.slice();
  for (let at = 1, earlier = 0, later = 0; at < values.length; at++) {
    sums[at] += earlier = NEXT_SLICE * (earlier + values[at - 1]);
    sums[values.length - 1 - at] += later = NEXT_SLICE * (later + values[values.length - at]);
  }
  return sums;
}

/** All are [departure][slice]. `expected` is at a level of 1. */
export function levelsOf(
  sales: readonly Float64Array[],
  expected: readonly Float64Array[],
  days: readonly number[],
): Float64Array[] {
  const priors = sales.map((counts) => new Float64Array(counts.length));
  for (let slice = 0; slice < priors[0].length; slice++) {
    const [sold, due] = [new Float64Array(7), new Float64Array(7)];
    for (const [departure, day] of days.entries()) {
      sold[weekdayOf(day)] += sales[departure][slice];
      due[weekdayOf(day)] += expected[departure][slice];
    }
    const weekly = days.map((day) => ratio(sold[weekdayOf(day)], due[weekdayOf(day)]));
    for (const [departure, prior] of priors.entries()) {
      let [near, usual] = [0, 0];
      for (
        let at = Math.max(0, departure - NEIGHBOURS);
        at <= departure + NEIGHBOURS && at < days.length;
        at++
      ) {
        near += sales[at][slice];
        usual += weekly[at] * expected[at][slice];
      }
      prior[slice] = weekly[departure] * ratio(near, usual);
    }
  }
  return priors.map((prior, departure) => {
    const own = withNextSlices(sales[departure]);
    const usual = withNextSlices(prior.map((level, slice) => level * expected[departure][slice]));
    return prior.map((level, slice) => level * ratio(own[slice], usual[slice]));
  });
}
