import type { Eventually } from '../../../kernels/eventually.js';
import type { Departure } from '../../files/history/history.js';
import { type GaussianFilter, Smoother, smootherCost } from '../../inference/smoother.js';
import { optionError } from '../../support/input-error.js';
import { LIMITS } from '../../support/limits.js';
import type { Learner } from './learner.js';

/** The state at one departure, given the whole history. */
export interface PathPoint {
  departure: string;
  estimate: Float64Array;
  sd: Float64Array;
}

/** The smoother of `estimate --smooth`, for so many departures. */
export class Path {
  readonly smoother: Smoother;

  constructor(
    { estimator, demand }: Learner,
    label: string,
    private readonly departures: number,
  ) {
    if (!estimator.covariance)
      throw optionError(
        'smooth',
        `needs a Gaussian filter that does not look for jumps: ukf, gamma or blend, not this ${label}`,
      );
    const most = Math.floor(LIMITS.smoothedBytes / smootherCost(demand).bytes);
    if (departures > most)
      throw optionError(
        'smooth',
        `takes at most ${most} departures of a market of this size, and the history has ${departures}`,
      );
    this.smoother = new Smoother(demand, estimator as GaussianFilter);
  }

  /** The departures on sale, which follow the `flown` ones, count as evidence alone. `onStep` may throw to stop the work. */
  async over(flown: readonly Departure[], onStep: () => Eventually<void>): Promise<PathPoint[]> {
    const points: PathPoint[] = [];
    let at = this.departures;
    for (const { estimate, variances } of this.smoother.backwards()) {
      if (--at < flown.length)
        points.push({ departure: flown[at].label, estimate, sd: variances.map(Math.sqrt) });
      await onStep();
    }
    return points.reverse();
  }
}
