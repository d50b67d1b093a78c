import type { Observation } from '../../../../kernels/observation.js';
import { dispersionAt } from '../../../model/departure-effects.js';
import type { Market } from '../../../model/market-fields.js';
import { type Estimator, type EstimatorContext, savedAs, type SavedEstimator } from '../../estimator.js';
import { savedArray } from '../../saved.js';
import { Mixture } from './mixture.js';

/** The weight of the latest departure, as analysts usually set it. */
const WEIGHT = 0.1;

/** Whether each cell's bookings tell its demand directly: the market has no volumes, and cannot come to have any. */
export const isAllIndependent = ({ model, market }: EstimatorContext): boolean =>
  model.linearSize === model.slices * model.classes &&
  [market.demand, market.driftSd, market.priorSd].every((block) => !block?.volume.some((value) => value > 0));

/** Each cell's smoothed bookings over its smoothed time on sale. It borrows the uncertainty of `filters`. */
class Smoother implements Estimator {
  readonly estimate: Float64Array;
  readonly offered: Float64Array;
  /** The estimate at which the observations are weighed. */
  scaledAt: Float64Array;

  constructor(
    private readonly market: Market,
    private readonly filters: Mixture,
    cells: number,
  ) {
    this.scaledAt = this.estimate = filters.estimate.slice();
    this.offered = new Float64Array(cells).fill(1);
  }

  update({ bookings, open }: Observation): void {
    const { estimate, offered } = this;
    for (let cell = 0; cell < offered.length; cell++) {
      if (open[cell] <= 0) continue;
      // A k-factor discounts departures while the estimate is high, so that a lump would linger. This undoes that.
      const weight = WEIGHT * dispersionAt(this.market, this.scaledAt[cell]);
      offered[cell] = (1 - WEIGHT) * offered[cell] + weight * open[cell];
      estimate[cell] += (weight * (bookings[cell] - open[cell] * estimate[cell])) / offered[cell];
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
  private readonly smoother: Smoother;

  constructor(
    context: EstimatorContext,
    private readonly filters: Mixture,
  ) {
    const smoother = new Smoother(context.market, filters, context.model.linearSize);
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
      'offered?': smoother.offered,
      'filterScores?': scores[0],
      'smoothingScores?': scores[1],
    };
  }
}
