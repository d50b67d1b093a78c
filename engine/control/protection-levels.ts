import type { Plan } from '../../kernels/flights.js';
import { log } from '../../kernels/portable-math.js';

/** Abramowitz and Stegun's 26.2.23, within 4.5e-4: finer than a seat, and the same on every host. */
export function normalQuantile(probability: number): number {
  const t = Math.sqrt(-2 * log(Math.min(probability, 1 - probability)));
  const above = 2.515517 + t * (0.802853 + t * 0.010328);
  const below = 1 + t * (1.432788 + t * (0.189269 + t * 0.001308));
  return probability < 0.5 ? above / below - t : t - above / below;
}

/**
 * EMSR-b (Belobaba 1992). Writes for each slice and class the seats that are kept for all demand, from that slice on,
 * that has a higher fare in `plan`. A class without a fare is never on sale: its level is infinite.
 */
export function protectionLevels(
  { marginalFares: fares, marginalDemand: demand }: Plan,
  variances: Float64Array,
  classes: number,
  out: Float64Array,
): void {
  for (let cell = 0; cell < fares.length; cell++) {
    const fare = fares[cell];
    let mean = 0;
    let variance = 0;
    let revenue = 0;
    for (let first = cell - (cell % classes); fare > 0 && first < fares.length; first += classes) {
      for (let dearer = first; dearer < first + classes && fares[dearer] > fare; dearer++) {
        mean += demand[dearer];
        variance += variances[dearer];
        revenue += demand[dearer] * fares[dearer];
      }
    }
    // Littlewood's rule against the dearer classes as one, at their mean fare.
    const odds = 1 - (fare * mean) / revenue;
    const level = odds > 0 ? mean + Math.sqrt(variance) * normalQuantile(Math.min(odds, 1 - 1e-15)) : 0;
    const nested = cell % classes > 0 ? out[cell - 1] : 0;
    out[cell] = fare > 0 ? Math.max(nested, Math.round(level)) : Infinity;
  }
}
