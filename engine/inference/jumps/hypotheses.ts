import { exp, log } from '../../../kernels/portable-math.js';
import type { Onset } from './evidence.js';

/** The prior variance of the logarithm of a jump's factor. */
const SIZE_VARIANCE = 0.25;
/** The prior chance that a jump touches all slices. The other runs of slices share the rest. */
const WHOLE_SHARE = 0.5;
/** Added to the bookings and to their forecast, so that either may be 0. */
const HALF = 0.5;
/** A hypothesis whose log odds cannot reach this is not worked out. */
const NEGLIGIBLE = -5;

/** That the slices from `first` to `last` jumped: its log odds against no jump, and the posterior of its log factor. */
export interface Hypothesis {
  first: number;
  last: number;
  logOdds: number;
  size: number;
  variance: number;
}

/** Weighs a jump of each run of bands, where a band is a few neighbouring slices. */
export class Hypotheses {
  /** The first slice of each band, then the number of slices. */
  private readonly edges: Int32Array;
  private readonly logPriors: { whole: number; part: number };
  /** Summed up to each edge. */
  private readonly bookings: Float64Array;
  private readonly forecast: Float64Array;
  private readonly error: Float64Array;

  constructor(slices: number, mostBands: number, chance: number) {
    const bands = Math.min(slices, mostBands);
    const parts = (bands * (bands + 1)) / 2 - 1;
    const odds = chance / (1 - chance);
    this.edges = Int32Array.from({ length: bands + 1 }, (_, band) => Math.round((band * slices) / bands));
    this.logPriors = {
      whole: log(parts > 0 ? WHOLE_SHARE * odds : odds),
      part: log(((1 - WHOLE_SHARE) * odds) / parts),
    };
    [this.bookings, this.forecast, this.error] = [0, 1, 2].map(() => new Float64Array(bands + 1));
  }

  /** Those that are not negligible. Counts scatter `dispersion` times as much as Poisson ones. */
  weigh(onset: Onset, dispersion: number): Hypothesis[] {
    const { edges, bookings, forecast, error, logPriors } = this;
    const bands = edges.length - 1;
    this.sumUp(onset);
    const found: Hypothesis[] = [];
    for (let from = 0; from < bands; from++) {
      for (let to = from + 1; to <= bands; to++) {
        const seen = bookings[to] - bookings[from] + HALF;
        const expected = forecast[to] - forecast[from] + HALF;
        const logPrior = to - from === bands ? logPriors.whole : logPriors.part;
        const apart = seen - expected;
        // A cheap bound: the Poisson deviance is below (seen − expected)² / min(seen, expected).
        if (apart * apart <= 2 * Math.max(1, NEGLIGIBLE - logPrior) * dispersion * Math.min(seen, expected))
          continue;
        const size = log(seen / expected);
        // The variance for which size² / variance equals the Poisson deviance over the dispersion.
        const counting = (dispersion * size * size) / (2 * (seen * size - apart));
        const noise =
          counting + (Math.max(0, error[to] - error[from]) * forecast[bands]) / (expected * expected);
        const share = SIZE_VARIANCE / (SIZE_VARIANCE + noise);
        const logOdds = logPrior + (share * size * size) / (2 * noise) + log(1 - share) / 2;
        if (logOdds > NEGLIGIBLE)
          found.push({
            first: edges[from],
            last: edges[to] - 1,
            logOdds,
            size: share * size,
            variance: share * noise,
          });
      }
    }
    return found;
  }

  private sumUp(onset: Onset): void {
    const { edges, bookings, forecast, error } = this;
    for (let band = 1, slice = 0; band < edges.length; band++) {
      bookings[band] = bookings[band - 1];
      forecast[band] = forecast[band - 1];
      error[band] = error[band - 1];
      for (; slice < edges[band]; slice++) {
        bookings[band] += onset.bookings[slice];
        forecast[band] += onset.forecast[slice];
        // The mean of a random walk has a third of the variance of its end.
        error[band] += (onset.error[slice] + onset.drift[slice] / 3) * onset.forecast[slice];
      }
    }
  }
}

/** The logarithm of the sum of the odds. */
export function logTotal(logOdds: readonly number[]): number {
  const most = Math.max(...logOdds);
  return most === -Infinity ? most : most + log(logOdds.reduce((sum, own) => sum + exp(own - most), 0));
}

export const logOddsOf = (hypotheses: readonly Hypothesis[]): number =>
  logTotal(hypotheses.map(({ logOdds }) => logOdds));
