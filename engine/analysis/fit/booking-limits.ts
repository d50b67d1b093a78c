import type { Observation } from '../../../kernels/observation.js';
import { log } from '../../../kernels/portable-math.js';
import { sum } from '../../support/sum.js';

/*
 * Under bid prices a closed class can reopen, and every booking delays that. Under booking limits it stays closed, so
 * only the bookings before its closure bear on it. Dear classes that are seldom the cheapest on sale tell the two
 * apart: their bookings say nothing of the volumes, and go with the closures of cheaper classes by different amounts.
 */

/** A class is seldom the cheapest if the next cheaper one is usually open for this share. */
const USUALLY_UNDERCUT = 0.9;
/** The rest of fareloop controls by bid prices, so booking limits must be this many times as likely. */
const LEAST_ODDS = 10;

/** One departure's part of the covariance of dear bookings with cheap closures. */
interface ClosureCovariance {
  /** The observed covariance less that which booking limits would give. Under them its mean is 0. */
  unexplained: number;
  /** Its mean under bid prices. */
  added: number;
}

/** `longer` holds the open shares as they would have been with one booking fewer. */
export function evidenceOf(
  { bookings, open }: Observation,
  residual: Float64Array,
  usual: Float64Array,
  longer: Float64Array,
  classes: number,
): ClosureCovariance {
  const evidence = { unexplained: 0, added: 0 };
  for (let first = 0; first < open.length; first += classes) {
    for (let cell = first + 1, surplus = 0, booked = 0; cell < first + classes; cell++) {
      const lost = booked * (longer[cell] - open[cell]);
      evidence.unexplained += surplus * (usual[cell] - open[cell]) - lost * open[cell];
      evidence.added += lost * (1 - open[cell]);
      if (usual[cell] < USUALLY_UNDERCUT) continue;
      surplus += residual[cell - 1];
      booked += bookings[cell - 1];
    }
  }
  return evidence;
}

/** With u and a the sums of `unexplained` and `added`, and v the variance of u, the log odds are a · (a/2 − u) / v. */
export function showsBookingLimits(departures: readonly ClosureCovariance[]): boolean {
  const belowMiddle = departures.map(({ unexplained, added }) => added / 2 - unexplained);
  const variance = sum(belowMiddle.map((term) => term * term));
  return sum(belowMiddle) * sum(departures.map(({ added }) => added)) > log(LEAST_ODDS) * variance;
}
