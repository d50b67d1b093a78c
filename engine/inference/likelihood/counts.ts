/* Log probabilities of counts, with all constants. A count may be fractional: its factorial is then Γ(count + 1). */
import type { Observation } from '../../../kernels/observation.js';
import { log } from '../../../kernels/portable-math.js';

/** Below this ratio of extra variance to mean, a count is Poisson to the precision that matters. */
const LEAST_EXCESS = 1e-7;
/** Keeps the logarithm finite where a booking was thought impossible. */
const LEAST_MEAN = 1e-300;
/** The factors of a larger count could overflow. */
const MOST_MULTIPLIED = 24;
/** The mean of a half-normal distribution, in standard deviations of the whole one. */
const LIFT = Math.sqrt(2 / Math.PI);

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

/** ln(1 + x) / x, by the series of artanh where that is exact to ten digits. */
function logOnePlusOver(x: number): number {
  if (x > 0.25) return log(1 + x) / x;
  const inverse = 1 / (2 + x);
  const square = x * inverse * (x * inverse);
  return 2 * inverse * (1 + square * (1 / 3 + square * (1 / 5 + square * (1 / 7 + square / 9))));
}

/** The sum of `logNegativeBinomial` over a departure's cells. It takes few logarithms, which would cost as much as a filter's update. */
export class CountLikelihood {
  private sum = 0;
  private product = 1;

  add(count: number, mean: number, excess: number): void {
    if (count > MOST_MULTIPLIED || count !== Math.floor(count) || mean < 1e-7 || mean > 1e6) {
      this.sum += logNegativeBinomial(count, mean, excess);
      return;
    }
    this.sum -= mean * logOnePlusOver(excess);
    for (let before = 0; before < count; before++)
      this.product *= (mean + before * excess) / ((1 + excess) * (before + 1));
    if (this.product > 1e-50 && this.product < 1e50) return;
    this.sum += log(this.product);
    this.product = 1;
  }

  /**
   * Adds a Poisson count whose rate a Gaussian filter expects to have this mean and variance. A rate cannot be negative,
   * so it is taken as Gamma, and a mean near the floor is lifted as a normal's is by cutting it off at 0.
   */
  addPredicted(count: number, mean: number, variance: number): void {
    if (!(variance > 0)) return this.add(count, Math.max(mean, 0), 0);
    const rate = Math.max(mean, LIFT * Math.sqrt(variance));
    this.add(count, rate, variance / rate);
  }

  get total(): number {
    return this.sum + log(this.product);
  }
}
