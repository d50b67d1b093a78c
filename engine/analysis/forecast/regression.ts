/*
 * A Bayesian linear regression for each horizon, learnt as departures fly. With features x, outcomes y and a prior
 * N(w₀, Λ⁻¹), the weights solve
 *
 *   (Λ + Σ q x xᵀ) w = Λ w₀ + Σ q x y.
 *
 * A departure's q is the inverse of its error's variance. It is less for a large error (Huber), for an old departure,
 * and for one that was forecast at another horizon.
 */
import { exp, log } from '../../../kernels/portable-math.js';
import { solve } from '../../support/solve.js';
import type { ForecastSettings, WeightPrior } from './settings.js';

/** Stands in for the precision of a fixed weight. */
const FIXED = 1e12;
/** Horizons are compared by their ratio, after adding this many days, since the last few days are much alike. */
const NEAR_DAYS = 3;

export class HorizonRegression {
  /** [horizon]: the rows [Σ q x xᵀ | Σ q x y]. */
  private readonly sums: Float64Array[];
  private readonly sharing = new Map<number, number[]>();

  /** @param horizons In days before departure. */
  constructor(
    private readonly priors: readonly WeightPrior[],
    private readonly horizons: readonly number[],
    private readonly settings: ForecastSettings,
  ) {
    this.sums = horizons.map(() => new Float64Array(priors.length * (priors.length + 1)));
  }

  add(horizon: number, features: readonly number[], outcome: number, precision: number): void {
    const { memory, departuresPerObservation } = this.settings;
    const sums = this.sums[horizon];
    const size = features.length;
    for (let row = 0, at = 0; row < size; row++) {
      const weighted = (precision / departuresPerObservation) * features[row];
      for (let column = 0; column <= size; column++, at++)
        sums[at] = memory * sums[at] + weighted * (column < size ? features[column] : outcome);
    }
  }

  weights(daysLeft: number): number[] {
    const size = this.priors.length;
    const rows = new Float64Array(size * (size + 1));
    this.sharesAt(daysLeft).forEach((share, horizon) => {
      const sums = this.sums[horizon];
      for (let at = 0; at < rows.length; at++) rows[at] += share * sums[at];
    });
    this.priors.forEach(({ mean, sd }, row) => {
      const precision = sd > 0 ? 1 / (sd * sd) : FIXED;
      rows[row * (size + 1) + row] += precision;
      rows[row * (size + 1) + size] += precision * mean;
    });
    return solve(rows, size);
  }

  private sharesAt(daysLeft: number): number[] {
    if (!this.sharing.has(daysLeft)) {
      const doublings = (days: number): number =>
        Math.abs(log((days + NEAR_DAYS) / (daysLeft + NEAR_DAYS))) / Math.LN2;
      const shares = this.horizons.map((days) => exp(log(this.settings.horizonSharing) * doublings(days)));
      this.sharing.set(daysLeft, shares);
    }
    return this.sharing.get(daysLeft)!;
  }
}
