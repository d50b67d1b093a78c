import { FLOOR } from '../../floor.js';

/* Steps are counted in standard deviations of the drift, so that the prior's Hessian is the identity. */

export function stepped(value: number, sd: number, step: number): number {
  return Math.max(FLOOR, value + sd * step);
}

/** The step that takes `value` to the floor. */
export function stepToFloor(value: number, sd: number): number {
  return Math.min(0, FLOOR - value) / Math.max(sd, 1e-20);
}

/** The step of a cell's own demand to its mode, given the cell's price-sensitive demand: the root of a quadratic. */
export function ownStep(
  value: number,
  sd: number,
  open: number,
  bookings: number,
  sensitive: number,
): number {
  let residual = -1;
  if (bookings > 0) {
    const variance = open * sd * open * sd;
    const half = 0.5 * (open * value + sensitive - variance);
    const root = Math.sqrt(half * half + bookings * variance);
    let rate = half + root;
    if (half < 0) rate = (bookings * variance) / (root - half);
    residual += bookings / Math.max(rate, 1e-15);
  }
  return Math.max(open * sd * residual, stepToFloor(value, sd));
}

/** The curvature of a cell's log-likelihood in its rate, which remains once its own demand has followed. */
export function leftWeight(bookings: number, rate: number, byOwn: number): number {
  return bookings / Math.max(rate * rate + bookings * byOwn * byOwn, 1e-30);
}

/** The log of eq. 24 for one cell, less its largest value, so that a sum of them stays small. */
export function logLikelihood(bookings: number, rate: number): number {
  if (bookings <= 0) return -rate;
  return bookings * Math.log(rate / bookings) + bookings - rate;
}

/** An elasticity sits in an exponent, so it moves by at most 1 a step, and never down by more than nine tenths. */
export function limitElasticity(change: number, value: number, sd: number): number {
  const limit = 1 / Math.max(sd, 1e-20);
  return Math.max(Math.min(Math.max(change, -limit), limit), 0.9 * stepToFloor(value, sd));
}
