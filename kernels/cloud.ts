import type { Checkpointed } from './checkpoint.js';
import type { DriftStep } from './drift-step.js';
import type { Eventually } from './eventually.js';
import type { HybridShape } from './hybrid-shape.js';
import type { Observation } from './observation.js';
import type { RandomKey } from './random.js';

export interface CloudSpec {
  particles: number;
  shape: HybridShape;
  key: RandomKey;
  /** The first particles are `mean` plus `root` times standard normal draws, clamped to the floor. */
  mean: Float64Array;
  /** A dense lower triangle, `mean.length` entries to a row. */
  root: Float64Array;
  /** From 0, the default, to 1: how far a resampling parts its copies. See jitter/plan.ts. */
  jitter?: number;
}

export type Proposal = 'guided' | 'prior';
export type Resampling = 'multinomial' | 'systematic';

export interface CloudContents {
  /** [particle][parameter] */
  particles: Float32Array;
  logWeights: Float64Array;
}

export interface Weighing {
  readonly effectiveSize: number;
  /** The log of the largest weight, by which all have now been divided. */
  readonly logLargest: number;
  /** The mean of the weights after that. */
  readonly meanWeight: number;
}

/** Weighted particles that stay on their device. `step` counts departures from 1 and selects the random numbers. */
export interface ParticleCloud extends Checkpointed {
  /**
   * Drifts every particle (not at all when `drift` is null), clamps it to the floor, and multiplies its weight by
   * the ratio of eq. 23, with all constants but the bookings' factorials. Common factors are always drawn from the prior.
   */
  move(observation: Observation, drift: DriftStep | null, proposal: Proposal, step: number): Eventually<void>;
  /** Scales the weights so that the largest is 1. */
  weigh(): Eventually<Weighing>;
  /** Writes the moments under the weights of the last `weigh`, or those of the cloud that `resample` has made since. */
  moments(mean: Float64Array, variance: Float64Array): Eventually<void>;
  /** Draws equally weighted particles by the weights of the last `weigh`, and jitters them. */
  resample(scheme: Resampling, step: number): Eventually<void>;
  read(): Eventually<CloudContents>;
  write(contents: CloudContents): Eventually<void>;
}
