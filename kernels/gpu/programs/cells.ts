import { FLOOR } from '../../floor.js';
import { LARGEST, SOUND } from './layout.js';

/* Steps are counted in standard deviations of the drift, so that the prior's Hessian is the identity. */

export function held(value: number): number {
  return Math.min(SOUND, Math.max(-SOUND, value));
}

/** The share of the volume that buys at this markup, with the exponent held as on the CPU. */
export function sellUp(elasticity: number, markup: number): number {
  return Math.exp(Math.min(40, Math.max(-40, -elasticity * markup)));
}

export function stepped(value: number, sd: number, step: number): number {
  return Math.min(LARGEST, Math.max(FLOOR, value + sd * step));
}

/** The step that takes `value` to the floor. */
export function stepToFloor(value: number, sd: number): number {
  return held(Math.min(0, FLOOR - value) / Math.max(sd, 1e-20));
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
    const variance = held(open * sd * open * sd);
    const half = 0.5 * (open * value + sensitive - variance);
    const root = Math.sqrt(half * half + bookings * variance);
    let rate = half + root;
    if (half < 0) rate = (bookings * variance) / Math.max(root - half, 1e-20);
    residual += held(bookings / Math.max(rate, 1e-15));
  }
  return Math.max(held(open * sd * residual), stepToFloor(value, sd));
}

/** The curvature of a cell's log-likelihood in its rate, which remains once its own demand has followed. */
export function leftWeight(bookings: number, rate: number, byOwn: number): number {
  return bookings / Math.max(rate * rate + bookings * byOwn * byOwn, 1e-20 * Math.max(1, bookings));
}

/** The log of eq. 24 for one cell, less its largest value, so that a sum of them stays small. */
export function logLikelihood(bookings: number, rate: number): number {
  const bounded = Math.max(1e-25, held(rate));
  if (bookings <= 0) return -bounded;
  return bookings * Math.log(bounded / Math.max(bookings, 1e-10)) + bookings - bounded;
}

/** An elasticity sits in an exponent, so it moves by at most 1 a step, and never down by more than nine tenths. */
export function limitElasticity(change: number, value: number, sd: number): number {
  const limit = 1 / Math.max(sd, 1e-20);
  return Math.max(Math.min(Math.max(change, -limit), limit), 0.9 * stepToFloor(value, sd));
}
