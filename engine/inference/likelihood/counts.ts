/* Log probabilities of counts, with all constants. A count may be fractional: its factorial is then Γ(count + 1). */
import type { Observation } from '../../../kernels/observation.js';
import { log } from '../../../kernels/portable-math.js';

/** Below this ratio of extra variance to mean, a count is Poisson to the precision that matters. */
const LEAST_EXCESS = 1e-7;
/** Keeps the logarithm finite where a booking was thought impossible. */
const LEAST_MEAN = 1e-300;

/** ln Γ, by Stirling's series after stepping up to where that is exact to ten digits. */
export function logGamma(value: number): number {
  let product = 1;
  for (; value < 10; value++) product *= value;
  const square = value * value;
  const series = (1 / 12 - (1 / 360 - 1 / (1260 * square)) / square) / value;
  return (value - 0.5) * log(value) - value + log(Math.sqrt(2 * Math.PI) / product) + series;
}

export const logFactorial = (count: number): number => (count === 0 || count === 1 ? 0 : logGamma(count + 1));

/** Σ ln(bookings!) over the cells on sale: the constant that a Poisson likelihood usually leaves out. */
export function logFactorials({ bookings, open }: Observation): number {
  let sum = 0;
  for (let cell = 0; cell < open.length; cell++) if (open[cell] > 0) sum += logFactorial(bookings[cell]);
  return sum;
}

export const logPoisson = (count: number, mean: number): number =>
  count === 0 ? -mean : count * log(Math.max(mean, LEAST_MEAN)) - mean - logFactorial(count);

/** For a variance of mean · (1 + excess): a Poisson count whose rate is Gamma with the variance mean · excess. */
export function logNegativeBinomial(count: number, mean: number, excess: number): number {
  if (!(excess > LEAST_EXCESS)) return logPoisson(count, mean);
  const shape = Math.max(mean, LEAST_MEAN) / excess;
  const none = -shape * log(1 + excess);
  if (count === 0) return none;
  const odds = excess / (1 + excess);
  if (count > 8 || !Number.isInteger(count))
    return none + logGamma(count + shape) - logGamma(shape) - logFactorial(count) + count * log(odds);
  // Most counts are small, and need one logarithm instead of seven.
  let product = 1;
  for (let before = 0; before < count; before++) product *= (odds * (shape + before)) / (before + 1);
  return none + log(product);
}
