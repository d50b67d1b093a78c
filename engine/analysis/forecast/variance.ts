import { toVector } from '../../model/block.js';
import { dispersionAt } from '../../model/departure-effects.js';
import type { Market } from '../../model/market-fields.js';
import { sum } from '../../support/sum.js';
import type { ForecastSettings } from './settings.js';

/** The variance of a forecast, by its source. */
export interface Variance {
  /** Of the counts, were the demand known. */
  noise: number;
  /** Of the demand. */
  level: number;
}

/** One step of drift as a share of a slice's demand, typically. */
export function driftShare({ demand, driftSd }: Market): number {
  const [levels, steps] = [demand, driftSd].map((block) => toVector(block).subarray(0, -3));
  const own = Math.sqrt(demand.volume.length * sum(steps.map((sd) => sd * sd)));
  return Math.min(1, own / (sum(levels) || 1));
}

/** [slice]: the market's own uncertainty of the slice's demand, as a share of it. */
const priorShares = ({ demand, priorSd }: Market): number[] =>
  demand.independent.map((row, slice) =>
    priorSd ? Math.min(2, sum(priorSd.independent[slice]) / (sum(row) + demand.volume[slice] || 1)) : 0,
  );

/** The variance that a market gives the bookings still to come. Past errors then scale it. */
export class VarianceModel {
  private readonly dailyDrift: number;
  private readonly priorShares: number[];

  constructor(
    private readonly market: Market,
    driftDays: number,
    private readonly settings: ForecastSettings,
  ) {
    this.dailyDrift = driftShare(market) / Math.sqrt(driftDays);
    this.priorShares = priorShares(market);
  }

  /**
   * @param cells The bookings that the estimate expects in each cell.
   * @param coming [slice]: those of them that are still to be made and will turn up.
   * @param factors [slice]: the departure's demand over the estimate's.
   * @param unseen The slices that no departure has shown, which are known from the market alone.
   */
  ofComing(
    cells: Float64Array,
    coming: readonly number[],
    factors: readonly number[],
    daysLeft: number,
    unseen: readonly number[],
  ): Variance {
    const { market } = this;
    const classes = market.classes.length;
    let [noise, estimation, drift] = [0, 0, 0];
    for (let slice = 0; slice < coming.length; slice++) {
      if (!(coming[slice] > 0)) continue;
      let [booked, variance] = [0, 0];
      for (let cell = slice * classes; cell < (slice + 1) * classes; cell++) {
        const mean = factors[slice] * cells[cell];
        booked += mean;
        variance += mean * dispersionAt(market, mean);
      }
      if (booked === 0) continue;
      const mean = factors[slice] * coming[slice];
      // Keeping each of a count's bookings with the chance p leaves p² of its variance, and adds the binomial's.
      const p = mean / booked;
      noise += p * p * variance + mean * Math.max(0, 1 - p);
      estimation += (p * p * variance) / this.settings.knownDepartures;
      // The slices drift together, each since the departure that last showed it.
      drift += mean * this.dailyDrift * Math.sqrt(daysLeft - market.sliceEdges[slice + 1]);
      if (unseen.includes(slice)) drift += mean * this.priorShares[slice];
    }
    return { noise, level: estimation + drift * drift };
  }
}
