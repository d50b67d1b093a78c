import type { Observation } from '../../../kernels/observation.js';
import { isPartlyOpen, reopen } from '../../model/closures.js';
import { createOffers, type DemandModel } from '../../model/demand/demand-model.js';
import { type Availability, createObservation } from '../../model/observation.js';
import { sum } from '../../support/sum.js';
import { evidenceOf, showsBookingLimits } from './booking-limits.js';
import { square } from './squares.js';

/** The weight of the latest departure in a cell's usual open share. */
const RECENCY = 0.15;
/** In standard errors. */
const LEAST_EVIDENCE = 2;
const ROUNDS = 4;
/** The dispersion is drawn towards 1 by this many expected bookings. */
const POISSON_BOOKINGS = 10;

/** How the closures of a history follow its bookings. */
export interface Feedback {
  /** What one booking takes from the classes that close. */
  seats: number;
  /** Whether bid prices closed them. `beforeBooking` holds only then. */
  bidPrices: boolean;
  /** By departure. */
  beforeBooking: Availability[];
  /** By departure: the open shares to expect from the departures before it. */
  usual: Float64Array[];
  /** By slice: the part of an open share's distance from the usual one that the bookings do not bear out. */
  unreliable: number[];
}

interface Residuals {
  expected: Float64Array;
  residual: Float64Array;
}

/** Each cell's open share, smoothed over the departures before. */
function usualShares(departures: readonly Observation[]): Float64Array[] {
  const usual = [departures[0].open];
  for (const { open } of departures.slice(0, -1))
    usual.push(usual.at(-1)!.map((share, cell) => share + RECENCY * (open[cell] - share)));
  return usual;
}

/** The dispersion, from the changes between successive departures in cells that no closure touched. Drift cancels in those. */
function dispersionOf(departures: readonly Observation[], days: readonly Residuals[]): number {
  let [jumps, noise] = [POISSON_BOOKINGS, POISSON_BOOKINGS];
  for (let index = 1; index < departures.length; index++) {
    const [before, now] = [days[index - 1], days[index]];
    const pair = departures.slice(index - 1, index + 1);
    for (let cell = 0; cell < now.residual.length; cell++) {
      if (pair.some(({ open, lowest }) => open[cell] < 1 || lowest[cell] > 0)) continue;
      jumps += square(now.residual[cell] - before.residual[cell]);
      noise += now.expected[cell] + before.expected[cell];
    }
  }
  return Math.max(1, jumps / noise);
}

/** Of a sum of independent terms of mean 0. */
const standardError = (terms: readonly number[]): number => Math.sqrt(sum(terms.map((term) => term * term)));

/**
 * Measures how far bookings close the classes of their own slice. In a cell, let y be the bookings, m their mean, a the
 * share of the slice for which it was open, ā the usual share, and a₋(k) the share with one booking of k seats fewer.
 * If closures ignored the bookings, Σ (y − m)(ā − a) would be about 0. If they follow them,
 *
 *   Σ (y − m)(ā − a) = Σ y · (a₋(k) − a),
 *
 * which is solved for k, up to the dispersion. The answer is undefined where chance explains the left side.
 *
 * @param states Each departure's demand.
 * @param bidPrices Whether bid prices closed the classes. Without it, the history decides.
 */
export function fitFeedback(
  model: DemandModel,
  departures: readonly Observation[],
  states: readonly Float64Array[],
  bidPrices?: boolean,
): Feedback | undefined {
  if (!departures.some(({ open }) => open.some(isPartlyOpen))) return undefined;
  const { slices, classes } = model;
  const days = departures.map((departure, index): Residuals => {
    const expected = new Float64Array(slices * classes);
    model.expect(states[index], departure, expected);
    return { expected, residual: departure.bookings.map((count, cell) => count - expected[cell]) };
  });
  const usual = usualShares(departures);
  /** For each departure, a term's sum over the cells on sale in the slices from `first` up to `end`. */
  const totals = (term: (index: number, cell: number) => number, first = 0, end = slices): number[] =>
    departures.map(({ open }, index) => {
      let total = 0;
      for (let cell = first * classes; cell < end * classes; cell++)
        if (open[cell] > 0) total += term(index, cell);
      return total;
    });
  const shorter = (index: number, cell: number): number => usual[index][cell] - departures[index].open[cell];
  const seen = (index: number, cell: number): number => days[index].residual[cell] * shorter(index, cell);
  const covariances = totals(seen);
  if (!(sum(covariances) > LEAST_EVIDENCE * standardError(covariances))) return undefined;

  const beforeBooking = departures.map(() => createObservation(slices * classes));
  const explained = (index: number, cell: number): number =>
    departures[index].bookings[cell] * (beforeBooking[index].open[cell] - departures[index].open[cell]);
  const most = dispersionOf(departures, days);
  const offers = createOffers(model);
  let seats = 1;
  for (let round = 1; ; round++) {
    for (const [index, departure] of departures.entries()) {
      model.offers(states[index], offers);
      reopen(departure, offers, seats, classes, beforeBooking[index]);
    }
    if (round === ROUNDS) break;
    seats = Math.min(most, (seats * sum(covariances)) / sum(totals(explained)));
  }

  bidPrices ??= !showsBookingLimits(
    departures.map((departure, index) =>
      evidenceOf(departure, days[index].residual, usual[index], beforeBooking[index].open, classes),
    ),
  );

  // What the covariance would be if the bookings followed the usual shares alone.
  const whole = (index: number, cell: number): number =>
    (days[index].expected[cell] / departures[index].open[cell]) * square(shorter(index, cell));
  const unreliable = Array.from({ length: slices }, (_, slice) => {
    const left = totals((index, cell) => seen(index, cell) - explained(index, cell), slice, slice + 1);
    const beyondChance = sum(left) - standardError(left);
    return beyondChance > 0 ? Math.min(1, beyondChance / sum(totals(whole, slice, slice + 1))) : 0;
  });
  return { seats, bidPrices, beforeBooking, usual, unreliable };
}
