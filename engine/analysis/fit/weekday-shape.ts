import { log } from '../../../kernels/portable-math.js';
import type { Departure } from '../../files/history/history.js';
import { toRows } from '../../model/block.js';
import type { DemandModel } from '../../model/demand/demand-model.js';
import { weekdayOf } from '../../model/departure-effects.js';
import { sum } from '../../support/sum.js';
import { type DayTotal, localLevels, withFactors } from './day-totals.js';
import { EVEN, fitWeekdays } from './weekdays.js';

/** How much of a pattern may be kept. Never all of it: weeks change with the seasons. */
const SHRINKAGES = [0.2, 0.4, 0.6, 0.8];
/** The share of the other half's deviance that a pattern must explain to be kept at all. */
const LEAST_EXPLAINED = 0.02;

/** [cell][departure] */
type Series = DayTotal[][];

/** [cell][weekday]: what its class, and then the cell itself, adds to the week of the whole market. */
function shapeOf(series: Series, classes: number): number[][] {
  const byClass = Array.from({ length: classes }, (_, index) => {
    const cells = series.filter((_days, cell) => cell % classes === index);
    const total = (of: 'booked' | 'expected', at: number): number => sum(cells.map((days) => days[at][of]));
    return (
      fitWeekdays(
        cells[0].map(({ day }, at) => ({
          day,
          booked: total('booked', at),
          expected: total('expected', at),
        })),
      ) ?? EVEN
    );
  });
  return series.map((days, cell) => {
    const shared = byClass[cell % classes];
    const own = fitWeekdays(withFactors(days, (day) => shared[weekdayOf(day)])) ?? EVEN;
    return shared.map((factor, weekday) => factor * own[weekday]);
  });
}

const shrunk = (factor: number, share: number): number => 1 + share * (factor - 1);

/** The Poisson deviance of `series` around each cell's local level under `shape`, for each of `shares`. */
function deviances(series: Series, shape: number[][], shares: readonly number[]): number[] {
  const totals = shares.map(() => 0);
  for (const [cell, days] of series.entries()) {
    for (const [at, level] of localLevels(days).entries()) {
      const { day, booked, expected } = days[at];
      const weekday = weekdayOf(day);
      for (let index = 0; expected > 0 && index < shares.length; index++) {
        const mean = level * expected * shrunk(shape[cell][weekday], shares[index]);
        totals[index] += 2 * ((booked > 0 ? booked * log(booked / mean) : 0) - booked + mean);
      }
    }
  }
  return totals;
}

/**
 * Classes have weeks of their own, above all where closures went unrecorded: a busy day then shows as fewer cheap
 * bookings. So many factors are easily found in noise, so they are kept only as far as those of each half of the
 * history hold in the other. For a market of independent demand; the answer is [weekday][slice][class].
 */
export function fitWeekdayShape(
  { slices, classes }: DemandModel,
  state: Float64Array,
  departures: readonly Departure[],
  weekdayFactors = EVEN,
): number[][][] | undefined {
  const series = Array.from({ length: slices * classes }, (_, cell) =>
    departures.map(({ day, bookings, open }) => ({
      day,
      booked: bookings[cell],
      expected: weekdayFactors[weekdayOf(day)] * open[cell] * state[cell],
    })),
  );
  const middle = departures.length >> 1;
  const halves = [series.map((days) => days.slice(0, middle)), series.map((days) => days.slice(middle))];
  const [early, late] = halves.map((half, at) =>
    deviances(half, shapeOf(halves[1 - at], classes), [0, ...SHRINKAGES]),
  );
  const [without, ...within] = early.map((deviance, index) => deviance + late[index]);
  const least = Math.min(...within);
  if (!(least < (1 - LEAST_EXPLAINED) * without)) return undefined;
  const share = SHRINKAGES[within.indexOf(least)];
  const shape = shapeOf(series, classes);
  return EVEN.map((_, weekday) =>
    toRows(
      shape.map((factors) => shrunk(factors[weekday], share)),
      slices,
      classes,
    ),
  );
}
