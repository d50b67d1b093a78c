import type { CloudSpec, ParticleCloud } from './cloud.js';
import type { Eventually } from './eventually.js';
import type { Flights, FlightsSpec } from './flights.js';
import type { Gaussian } from './gaussian.js';
import type { LowRankCovariance, LowRankSpec } from './low-rank.js';
import type { Legs, NetworkSpec } from './legs.js';
import type { MarginalCloudSpec, SliceGaussian, SliceGaussianSpec } from './slice-gaussian.js';

/**
 * Where the hot loops run.
 *
 * @example
 * const backend: Backend = await openGpuBackend();
 * await runStudy('particles', { backend });
 */
export interface Backend {
  readonly name: string;
  readonly device: string;
  /** How many simulations it likes to advance in lockstep. */
  readonly batchSize: number;
  open(): Workspace;
  close(): Eventually<void>;
}

/** Owns the memory of everything that it creates, so that a time loop allocates none and frees it in one call. */
export interface Workspace {
  /** Always float64 on the CPU. `maxCorrelated` bounds the observations that share a noise covariance. */
  createGaussian(size: number, maxCorrelated?: number): Gaussian;
  createLowRank(spec: LowRankSpec): LowRankCovariance;
  createSliceGaussian(spec: SliceGaussianSpec): SliceGaussian;
  createMarginalCloud(spec: MarginalCloudSpec): ParticleCloud;
  createCloud(spec: CloudSpec): Eventually<ParticleCloud>;
  createFlights(spec: FlightsSpec): Eventually<Flights>;
  /** A dynamic program for each leg of a network. */
  createLegs(spec: NetworkSpec): Eventually<Legs>;
  release(): void;
}

/** Runs `work` in a workspace of its own. */
export async function withWorkspace<T>(
  backend: Backend,
  work: (workspace: Workspace) => Eventually<T>,
): Promise<T> {
  const workspace = backend.open();
  try {
    return await work(workspace);
  } finally {
    workspace.release();
  }
}
