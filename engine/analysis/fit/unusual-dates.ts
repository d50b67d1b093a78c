import type { Departure } from '../../files/history/history.js';
import { optionName } from '../../support/option-name.js';
import { median } from '../estimate/quantile.js';
import type { DayTotal } from './day-totals.js';

/** A departure is held against the median of this many around it, which a holiday of a week does not move. */
const NEIGHBOURS = 16;
/** In standard deviations. Chance passes this about once in 100,000 departures. */
const LEAST_DISTANCE = 4.5;
/** In a large market a difference can be certain, and still too small to matter. */
const LEAST_RATIO = 1.5;
/** The median distance from 0 of a standard normal. */
const MEDIAN_DISTANCE = 0.6745;
const MOST_NAMED = 12;

/** Anscombe's scale, on which a Poisson count has the standard deviation 1. */
const stabilized = (count: number): number => 2 * Math.sqrt(count + 3 / 8);

/** How one departure stands to the median of those around it. */
interface Deviation {
  /** Its place among the totals. */
  index: number;
  /** The larger of the two over the smaller. */
  ratio: number;
  /** In standard deviations, and below 0 for fewer bookings. */
  deviation: number;
}

export function deviationsOf(days: readonly DayTotal[]): Deviation[] {
  const seen = days.map((day, index) => ({ ...day, index })).filter(({ expected }) => expected > 0);
  if (seen.length <= NEIGHBOURS / 2) return [];
  const levels = seen.map(({ booked, expected }) => booked / expected);
  const compared = seen.map(({ booked, expected, index }, at) => {
    const first = Math.max(0, Math.min(at - NEIGHBOURS / 2, seen.length - NEIGHBOURS - 1));
    const usual = expected * median(levels.slice(first, first + NEIGHBOURS + 1).toSpliced(at - first, 1));
    const ratio = Math.max(booked / usual, usual / booked);
    return { index, ratio, deviation: stabilized(booked) - stabilized(usual) };
  });
  const noise = Math.max(1, median(compared.map(({ deviation }) => Math.abs(deviation))) / MEDIAN_DISTANCE);
  return compared.map((each) => ({ ...each, deviation: each.deviation / noise }));
}

/** The places in `days` of those with far more or far fewer bookings than their neighbours, the most unusual first. */
export const unusualDays = (days: readonly DayTotal[]): number[] =>
  deviationsOf(days)
    .filter(({ ratio, deviation }) => ratio > LEAST_RATIO && Math.abs(deviation) > LEAST_DISTANCE)
    .sort((a, b) => Math.abs(b.deviation) - Math.abs(a.deviation))
    .map(({ index }) => index);

/** Points out departures that look special, if any do. `days` has their totals. */
export function unusualDatesCaveat(departures: readonly Departure[], days: readonly DayTotal[]): string[] {
  const unusual = unusualDays(days);
  if (unusual.length === 0) return [];
  const named = unusual.slice(0, MOST_NAMED).sort((a, b) => a - b);
  const option = optionName('specialDates', named.map((index) => departures[index].label).join(','));
  const others =
    unusual.length > named.length ? ` (${unusual.length - named.length} more are less extreme)` : '';
  return [
    'Some departures look special, with far more or fewer bookings than those around them. ' +
      `If they are holidays or events, and no new level, give ${option}${others}, so that they teach nothing about ordinary ones. If they will come again, name them in ${optionName('events')} instead.`,
  ];
}
