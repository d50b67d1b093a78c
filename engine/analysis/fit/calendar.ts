import type { Departure } from '../../files/history/history.js';
import type { DemandModel } from '../../model/demand/demand-model.js';
import { weekdayOf } from '../../model/departure-effects.js';
import { sum } from '../../support/sum.js';
import { square } from './squares.js';

/** A departure is compared with this many on each side, so that a season is not taken for a weekday. */
const NEIGHBOURS = 7;
/** The F ratio that chance passes about once in fifty histories. */
const LEAST_EVIDENCE = 2.6;
const LEAST_FACTOR = 0.05;
const ROUNDS = 4;
export const EVEN = Array<number>(7).fill(1);

export interface Day {
  weekday: number;
  booked: number;
  expected: number;
}

function totalsOf(model: DemandModel, state: Float64Array, departures: readonly Departure[]): Day[] {
  const cells = new Float64Array(model.slices * model.classes);
  return departures.map((departure) => {
    model.expect(state, departure, cells);
    return { weekday: weekdayOf(departure.day), booked: sum(departure.bookings), expected: sum(cells) };
  });
}

/** How many times their expected bookings the neighbours of each day had. */
export function localLevels(days: readonly Day[], factors: readonly number[]): number[] {
  return days.map((_, index) => {
    const near = days.slice(Math.max(0, index - NEIGHBOURS), index + NEIGHBOURS + 1);
    const expected = sum(near.map((day) => day.expected * factors[day.weekday]));
    return (sum(near.map(({ booked }) => booked)) + 0.5) / (expected + 0.5);
  });
}

/** Factors of mean 1, shrunk by as much of their spread as chance could explain. Undefined where that is all of it. */
export function fitWeekdays(recorded: readonly Day[]): number[] | undefined {
  const days = recorded.filter(({ expected }) => expected > 0);
  const weekdays = new Set(days.map(({ weekday }) => weekday)).size;
  if (weekdays < 2 || days.length < 2 * weekdays) return undefined;

  let factors = EVEN;
  let local = days;
  let exposures = factors;
  for (let round = 0; round < ROUNDS; round++) {
    local = localLevels(days, factors).map((level, index) => ({
      ...days[index],
      expected: level * days[index].expected,
    }));
    const total = (of: 'booked' | 'expected'): number[] =>
      factors.map((_, weekday) => sum(local.filter((day) => day.weekday === weekday).map((day) => day[of])));
    exposures = total('expected');
    factors = total('booked').map((booked, weekday) => (booked + 0.5) / (exposures[weekday] + 0.5));
  }
  const squares = sum(
    local.map(({ weekday, booked, expected }) => square(booked - expected * factors[weekday])),
  );
  const freedom = 1 - 1 / (2 * NEIGHBOURS + 1) - weekdays / days.length;
  const noise = Math.max(
    1,
    squares / (freedom * sum(local.map(({ weekday, expected }) => expected * factors[weekday]))),
  );
  const spread =
    sum(factors.map((factor, weekday) => exposures[weekday] * square(factor - 1))) / (weekdays - 1);
  if (spread <= LEAST_EVIDENCE * noise) return undefined;
  const shrunk = factors.map((factor) =>
    Math.max(LEAST_FACTOR, 1 + (factor - 1) * (1 - (LEAST_EVIDENCE * noise) / spread)),
  );
  const mean = sum(days.map(({ weekday }) => shrunk[weekday])) / days.length;
  return shrunk.map((factor) => factor / mean);
}

export interface Calendar {
  weekdayFactors?: number[];
  /** For each departure, the product of its weekday's factor and its season's. They have a mean of 1. */
  factors: number[];
  /** Each departure's bookings, and those to expect on its weekday. */
  days: Day[];
}

/** How the departures' bookings stand to those that one `state` expects of them. */
export function fitCalendar(
  model: DemandModel,
  state: Float64Array,
  departures: readonly Departure[],
): Calendar {
  const days = totalsOf(model, state, departures);
  const weekdayFactors = fitWeekdays(days);
  const weekly = weekdayFactors ?? EVEN;
  const factors = localLevels(days, weekly).map((level, index) => level * weekly[days[index].weekday]);
  const mean = sum(factors) / factors.length;
  return {
    weekdayFactors,
    factors: factors.map((factor) => factor / mean),
    days: days.map((day) => ({ ...day, expected: day.expected * weekly[day.weekday] })),
  };
}
