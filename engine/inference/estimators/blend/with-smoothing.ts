import type { Observation } from '../../../../kernels/observation.js';
import { dispersionAt } from '../../../model/departure-effects.js';
import type { Market } from '../../../model/market-fields.js';
import { type Estimator, type EstimatorContext, savedAs, type SavedEstimator } from '../../estimator.js';
import { savedArray } from '../../saved.js';
import { SmoothedRates } from '../../smoothed-rates.js';
import { Mixture } from './mixture.js';

/** Whether each cell's bookings tell its demand directly: the market has no volumes, and cannot come to have any. */
export const isAllIndependent = ({ model, market }: EstimatorContext): boolean =>
  model.linearSize === model.slices * model.classes &&
  [market.demand, market.driftSd, market.priorSd].every((block) => !block?.volume.some((value) => value > 0));

/** Exponential smoothing as a member of a mixture. It borrows the uncertainty of `filters`. */
class SmoothingMember implements Estimator {
  readonly estimate: Float64Array;
  readonly smoothed: SmoothedRates;
  /** The estimate whose dispersion the observations were divided by. */
  scaledAt: Float64Array;

  constructor(
    private readonly market: Market,
    private readonly filters: Mixture,
    cells: number,
  ) {
    this.scaledAt = this.estimate = filters.estimate.slice();
    this.smoothed = new SmoothedRates(this.estimate, new Float64Array(cells).fill(1));
  }

  update({ bookings, open }: Observation): void {
    for (let cell = 0; cell < open.length; cell++) {
      // The observation comes divided by its dispersion, which grows with the estimate. Left so, a lump would fade slowly.
      if (open[cell] > 0)
        this.smoothed.add(cell, bookings[cell], open[cell], dispersionAt(this.market, this.scaledAt[cell]));
    }
  }

  variances(out: Float64Array): void {
    this.filters.variances(out);
  }
}

/**
 * Where groups book in lumps, exponential smoothing forecasts as well as the Kalman filters or better. The two err
 * differently, so their mixture tends to beat both.
 */
export class WithSmoothing extends Mixture {
  private readonly smoother: SmoothingMember;

  constructor(
    context: EstimatorContext,
    private readonly filters: Mixture,
  ) {
    const smoother = new SmoothingMember(context.market, filters, context.model.linearSize);
    super(context, [filters, smoother]);
    this.smoother = smoother;
    smoother.scaledAt = this.estimate;
  }

  override async save(): Promise<SavedEstimator> {
    return { ...(await this.filters.save()), ...(await savedAs(this.ownArrays()).save()) };
  }

  /** From a state of the filters alone, smoothing starts at their estimate. */
  override async restore(saved: SavedEstimator): Promise<void> {
    await this.filters.restore(saved);
    this.smoother.estimate.set(this.filters.estimate);
    for (const [name, array] of Object.entries(this.ownArrays()))
      if (name in saved) array.set(savedArray(saved, name, array.length));
    this.mix();
  }

  private ownArrays(): Record<string, Float64Array> {
    const { smoother, scores } = this;
    return {
      'smoothed?': smoother.estimate,
      'offered?': smoother.smoothed.offered,
      'filterScores?': scores[0],
      'smoothingScores?': scores[1],
    };
  }
}
