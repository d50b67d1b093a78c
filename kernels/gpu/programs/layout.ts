/*
 * The programs in this folder are compiled to shaders by gpu.js. A thread returns at most four floats, it has no
 * arrays of its own, and a helper takes no arrays. A `continue` would skip its loop's increment.
 * They may use the helpers of cells.ts and random.ts, FLOOR,
 * HOPELESS and the constants below. Particles are stored as [parameter][particle], so that neighbouring threads read neighbours.
 *
 * WGSL lets a driver assume that no infinity or NaN ever arises, so a program cannot test for one. It holds its
 * numbers within bounds instead, and finite.test.ts checks every operation.
 */

export interface Thread {
  readonly thread: { readonly x: number; readonly y: number };
}

/** The table of a departure has a row for each parameter, with these columns. */
export const SD = 0;
/** For a cell and for a volume. */
export const SLICE = 1;
/** For a cell; 0 elsewhere. */
export const OPEN = 2;
export const BOOKINGS = 3;
export const LOWEST = 4;
export const MARKUP = 5;
/** For a volume: the cells of its slice that may have price-sensitive demand, and the slice's three anchor weights. */
export const FIRST_MIXED = 6;
export const END_MIXED = 7;
export const ANCHORS = 8;
export const COLUMNS = 11;

/** The log of no weight at all. WGSL does not promise to keep an infinity. */
export const WEIGHTLESS = -1e30;
/** Up to this, floats can be multiplied, and thousands of the products added. */
export const SOUND = 1e15;
/** The most of a parameter, and of its drift. */
export const LARGEST = 1e9;
/** Slopes and curvatures of the elasticities that add up to more could not be factored. */
export const STEEPEST = 1e8;

/** Newton's method squares the error, so a step this small lands on the mode. */
export const CONVERGED = 0.1;
export const MAX_ITERATIONS = 20;
/** Where eq. 27 is not negative definite, this pivot makes a proposal at most twice as wide as the prior. */
export const LEAST_PIVOT = 0.25;
