/*
 * Demand that drifts can look like a trend or a season for months, so each is kept only where a random walk would
 * seldom give it. Both tests read the logarithm of booked over expected, fortnight by fortnight.
 */
import { exp, log } from '../../../kernels/portable-math.js';
import { timeOfYear, YEAR_DAYS } from '../../model/calendar.js';
import { sum } from '../../support/sum.js';
import { type DayTotal, withFactors } from './day-totals.js';
import { square } from './squares.js';

export const SEASON_SETTINGS = {
  /** A yearly pattern needs this many fortnights that were seen in two years, and this t statistic of their likeness. */
  yearly: { fortnights: 10, evidence: 1.4 },
  /** It has a point for every five days, each a mean over the departures around it with this standard deviation in days. */
  points: 73,
  smoothingDays: 6,
  /** A trend needs this many fortnights, and this t statistic of its slope. */
  trend: { fortnights: 12, evidence: 3 },
  /** A trend fades in this share of the time for which it has been seen, and in a year at most. */
  fadeShare: 0.5,
};

const FORTNIGHT = 14;
const FORTNIGHTS_A_YEAR = 26;
/** A market's trend and its factors stay within this ratio. */
const WIDEST = 50;

const mean = (values: readonly number[]): number => sum(values) / values.length;

/** NaN for a fortnight without departures. */
function logLevels(totals: readonly DayTotal[]): number[] {
  const placeOf = (day: number): number => Math.floor((day - totals[0].day) / FORTNIGHT);
  const sums = Array.from({ length: placeOf(totals.at(-1)!.day) + 1 }, () => ({ booked: 0, expected: 0 }));
  for (const { day, booked, expected } of totals) {
    sums[placeOf(day)].booked += booked;
    sums[placeOf(day)].expected += expected;
  }
  return sums.map(({ booked, expected }) => (expected > 0 ? log((booked + 0.5) / (expected + 0.5)) : NaN));
}

const changes = (levels: readonly number[], lag: number): number[] =>
  levels.slice(lag).map((level, at) => level - levels[at]);

/** Of the values that lie a year apart. */
function yearOnYear(values: readonly number[]): { correlation: number; pairs: number } {
  const pairs = values
    .slice(FORTNIGHTS_A_YEAR)
    .map((value, at) => [values[at], value])
    .filter((pair) => pair.every(Number.isFinite));
  const [early, late] = [0, 1].map((side) => {
    const centre = mean(pairs.map((pair) => pair[side]));
    return pairs.map((pair) => pair[side] - centre);
  });
  const products = sum(early.map((value, at) => value * late[at]));
  const correlation = products / Math.sqrt(sum(early.map(square)) * sum(late.map(square))) || 0;
  return { correlation, pairs: pairs.length };
}

/** Whether demand rose and fell at the same times in successive years. A random walk's changes are independent. */
function repeatsYearly(levels: readonly number[]): boolean {
  const { fortnights, evidence } = SEASON_SETTINGS.yearly;
  const { correlation, pairs } = yearOnYear(changes(levels, 3));
  // Changes over three fortnights overlap, so two of them count as one.
  const freedom = pairs / 2 - 2;
  return (
    pairs >= fortnights && correlation * Math.sqrt(freedom) > evidence * Math.sqrt(1 - square(correlation))
  );
}

/** A kernel mean by the time of the year. `reliability` is the share of its variance that will come again. */
function smoothedYear(totals: readonly DayTotal[], reliability: number): number[] {
  const { points, smoothingDays } = SEASON_SETTINGS;
  const overall = sum(totals.map(({ booked }) => booked)) / sum(totals.map(({ expected }) => expected));
  // A time of the year without departures has the factor 1.
  const prior = (overall * mean(totals.map(({ expected }) => expected))) / 10;
  const sums = Array.from({ length: points }, () => ({ booked: prior, expected: prior }));
  const reach = Math.ceil((3 * smoothingDays * points) / YEAR_DAYS);
  for (const { day, booked, expected } of totals) {
    const place = timeOfYear(day) * points;
    for (let point = Math.round(place) - reach; point <= place + reach; point++) {
      const weight = exp(-square(((point - place) * YEAR_DAYS) / points / smoothingDays) / 2);
      const into = sums[(point + points) % points];
      into.booked += weight * booked;
      into.expected += weight * overall * expected;
    }
  }
  const factors = sums.map(({ booked, expected }) => 1 + reliability * (booked / expected - 1));
  const centre = mean(factors);
  return factors.map((factor) => Math.min(WIDEST, Math.max(1 / WIDEST, factor / centre)));
}

/**
 * The mean change of the levels in a fortnight, drawn towards 0 by its standard error, or 0 where that explains it.
 * The levels are taken as a line, plus a random walk with steps of variance q, plus noise of variance r. About the line,
 * changes over k fortnights then have the variance k q + 2 r.
 *
 * @param seasonal Whether to compare fortnights a year apart, so that the seasons cancel.
 */
function evidentSlope(levels: readonly number[], seasonal: boolean): number {
  const { fortnights, evidence } = SEASON_SETTINGS.trend;
  const count = levels.filter(Number.isFinite).length;
  if (count < fortnights) return 0;
  const lag = seasonal ? FORTNIGHTS_A_YEAR : Math.floor((2 * levels.length) / 3);
  const spans = changes(levels, lag);
  const seen = spans.filter(Number.isFinite);
  const slope = mean(seen) / lag;
  // With seasons, the walk and the noise show in the changes from year to year, which hold each of them twice.
  const [series, drift, times] = seasonal ? [spans, 0, 2] : [levels, slope, 1];
  const apart = Math.max(4, series.length >> 2);
  const [short, long] = [1, apart].map(
    (k) =>
      mean(
        changes(series, k)
          .filter(Number.isFinite)
          .map((change) => square(change - k * drift)),
      ) / times,
  );
  const q = Math.max(0, (long - short) / (apart - 1));
  const r = Math.max(0, (short - q) / 2);
  // A q of 0 is often an underestimate, so a share of the noise is taken to be a walk.
  const variance = Math.max(q, r / count) / lag + (2 * r) / (seen.length * lag * lag);
  return square(slope) > square(evidence) * variance ? slope * (1 - variance / square(slope)) : 0;
}

export interface Seasons {
  yearly?: number[];
  trend?: { perYear: number; fadeDays: number };
}

/** @param flown With weekdays and events in what was expected. */
export function fitSeasons(flown: readonly DayTotal[]): Seasons {
  const totals = flown.filter(({ expected }) => expected > 0);
  if (totals.length === 0) return {};
  const [first, last] = [totals[0].day, totals.at(-1)!.day];
  const levels = logLevels(totals);
  const seasonal = repeatsYearly(levels);
  const steepest = log(WIDEST) / Math.max(YEAR_DAYS, last - first);
  const perDay = Math.max(-steepest, Math.min(steepest, evidentSlope(levels, seasonal) / FORTNIGHT));
  const fadeDays = Math.round(Math.min(YEAR_DAYS, SEASON_SETTINGS.fadeShare * (last - first)));
  const trend = perDay === 0 ? undefined : { perYear: exp(perDay * YEAR_DAYS), fadeDays };
  if (!seasonal) return { trend };

  // Any growth between the years is taken out, evident or not, so that it does not pass for a step in the pattern.
  const growth = mean(changes(levels, FORTNIGHTS_A_YEAR).filter(Number.isFinite)) / YEAR_DAYS;
  const level = withFactors(totals, (day) => exp(growth * (day - last)));
  const alike = Math.max(0, yearOnYear(logLevels(level)).correlation);
  const years = (last - first) / YEAR_DAYS;
  // The reliability of a mean of so many years, of which any two correlate by `alike` (Spearman and Brown).
  return { yearly: smoothedYear(level, (years * alike) / (1 + (years - 1) * alike)), trend };
}
