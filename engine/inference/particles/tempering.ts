import type { Observation } from '../../../kernels/observation.js';
import { log } from '../../../kernels/portable-math.js';
import type { DemandModel, Linearization } from '../../model/demand/demand-model.js';
import { createObservation } from '../../model/observation.js';

/*
 * A departure that says much, such as the first after a wide prior, leaves all weight on one particle, and jitter has
 * no covariance to draw from. Such a departure is taken in stages, each a power of its likelihood, with a resampling
 * between them. A power of a Poisson likelihood is that of scaled bookings and shares, so a cloud needs to know
 * nothing of it.
 */

/** The variance that a stage may add to the log weights of one slice. */
const SLICE_VARIANCE = 1.5;
/** And to those of the whole cloud, which count for as much of a particle as jitter keeps. */
const CLOUD_VARIANCE = 3;

/**
 * By how much the log-likelihood of `toPower`'s observation exceeds the power of the true one, factorials aside. A cell
 * with b bookings and the rate h gives pb·ln(ph) − ph = p·(b·ln h − h) + pb·ln p.
 */
export function logScaling({ bookings, open }: Observation, power: number): number {
  return power * log(power) * bookings.reduce((sum, count, cell) => (open[cell] > 0 ? sum + count : sum), 0);
}

export class Tempering {
  private readonly scaled: Observation;
  private readonly slopes: Float64Array;
  private readonly curvatures: Float64Array;
  /** The variance of the log-likelihood that comes from the shared parameters, then from each slice's own. */
  private readonly spreads: Float64Array;

  constructor(
    private readonly model: DemandModel,
    private readonly jitter: number,
  ) {
    this.scaled = createObservation(model.slices * model.classes);
    this.slopes = new Float64Array(model.size);
    this.curvatures = new Float64Array(model.size);
    this.spreads = new Float64Array(model.slices + 1);
  }

  /** The largest power that the cloud can bear, from the likelihood's slope and curvature at its mean. */
  bearablePower(
    { rows, cells, expected }: Linearization,
    { bookings }: Observation,
    variance: Float64Array,
  ): number {
    const slopes = this.slopes.fill(0);
    const curvatures = this.curvatures.fill(0);
    const spreads = this.spreads.fill(0);
    const { starts, columns, values } = rows;
    for (let row = 0; row < rows.count; row++) {
      if (!(expected[row] > 0)) continue;
      const ratio = bookings[cells[row]] / expected[row];
      for (let at = starts[row]; at < starts[row + 1]; at++) {
        slopes[columns[at]] += values[at] * (ratio - 1);
        curvatures[columns[at]] += (values[at] * values[at] * ratio) / expected[row];
      }
    }
    for (let index = 0; index < variance.length; index++) {
      const bend = variance[index] * curvatures[index];
      spreads[this.model.sliceOf[index] + 1] +=
        variance[index] * slopes[index] * slopes[index] + (bend * bend) / 2;
    }
    const ofCloud =
      ((1 - this.jitter * this.jitter) * spreads.reduce((sum, spread) => sum + spread)) / CLOUD_VARIANCE;
    return 1 / Math.sqrt(Math.max(ofCloud, Math.max(...spreads) / SLICE_VARIANCE));
  }

  /** The observation whose likelihood is that of `observation` to this power. The next call overwrites it. */
  toPower(observation: Observation, power: number): Observation {
    if (power === 1) return observation;
    for (const name of ['bookings', 'open', 'lowest'] as const) {
      const [from, to] = [observation[name], this.scaled[name]];
      for (let cell = 0; cell < to.length; cell++) to[cell] = power * from[cell];
    }
    return this.scaled;
  }
}
