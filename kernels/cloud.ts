import type { Eventually } from './backend.js';
import type { RandomKey } from './random.js';

/** What the fused kernels need to know of the hybrid demand model. */
export interface HybridShape {
  readonly slices: number;
  readonly classes: number;
  /** fare / referenceFare − 1, per class. */
  readonly markups: Float64Array;
  /** [slice][anchor]: a slice's elasticity as a weighted sum of the three anchors. */
  readonly anchorWeights: Float64Array;
}

/** One departure, per cell ([slice][class]). A cell whose `open` is 0 carries no information. */
export interface Observation {
  /** May be fractional: dispersion scales counts and shares alike. */
  readonly bookings: Float64Array;
  /** The share of the slice for which the class was on sale. */
  readonly open: Float64Array;
  /** The share for which it was the cheapest on sale. */
  readonly lowest: Float64Array;
  /** In a market with `closureFeedback`: those shares as they would have been with one booking fewer. */
  readonly beforeBooking?: Pick<Observation, 'open' | 'lowest'>;
}

/** The covariance Q of one step of the state: diag(sd²) plus f·fᵀ for each common factor f. */
export interface DriftStep {
  readonly sd: Float64Array;
  readonly factors: readonly Float64Array[];
}

export interface CloudSpec {
  particles: number;
  shape: HybridShape;
  key: RandomKey;
  /** The first particles are `mean` plus `root` times standard normal draws, clamped to the floor. */
  mean: Float64Array;
  /** A dense lower triangle, `mean.length` entries to a row. */
  root: Float64Array;
}

export type Proposal = 'guided' | 'prior';
export type Resampling = 'multinomial' | 'systematic';

export interface CloudContents {
  /** [particle][parameter] */
  particles: Float32Array;
  logWeights: Float64Array;
}

/** Weighted particles that stay on their device. `step` counts departures from 1 and selects the random numbers. */
export interface ParticleCloud {
  /**
   * Drifts every particle (not at all when `drift` is null), clamps it to the floor, and multiplies its weight by
   * the ratio of eq. 23. Common factors are always drawn from the prior.
   */
  move(observation: Observation, drift: DriftStep | null, proposal: Proposal, step: number): Eventually<void>;
  /** Normalises the weights, writes the weighted moments, and returns the effective sample size. */
  weigh(mean: Float64Array, variance: Float64Array): Eventually<number>;
  /** Draws equally weighted particles by the weights of the last `weigh`. */
  resample(scheme: Resampling, step: number): Eventually<void>;
  read(): Eventually<CloudContents>;
  write(contents: CloudContents): Eventually<void>;
}
