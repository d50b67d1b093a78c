import type { z } from 'zod';
import type { Workspace } from '../../kernels/backend.js';
import type { Checkpoint } from '../../kernels/checkpoint.js';
import type { Eventually } from '../../kernels/eventually.js';
import type { Gaussian } from '../../kernels/gaussian.js';
import type { Observation } from '../../kernels/observation.js';
import type { RandomKey } from '../../kernels/random.js';
import type { DemandModel } from '../model/demand/demand-model.js';
import type { Clock, Drift } from '../model/drift.js';
import type { Market } from '../model/market-fields.js';
import type { Belief } from './belief/belief.js';
import type { Cost, Form } from './belief/form.js';
import type { Uncertainty } from './belief/uncertainty.js';
import type { FoundJump } from './jumps/found-jump.js';
import { savedArray, type SavedEstimator } from './saved.js';

/**
 * All that an estimator may know before the first departure. The true state is not part of it.
 *
 * @example
 * const create = ({ initialEstimate }: EstimatorContext) => ({ estimate: initialEstimate.slice(), update() {} });
 */
export interface EstimatorContext {
  readonly market: Market;
  readonly model: DemandModel;
  readonly drift: Drift;
  readonly initialEstimate: Float64Array;
  readonly uncertainty: Uncertainty;
  readonly workspace: Workspace;
  /** For its own random numbers. */
  readonly key: RandomKey;
  /** On a recorded history. `drift` already allows for it. */
  readonly clock?: Clock;
}

export type { Cost, SavedEstimator };

export interface ParticleHealth {
  /** After the last update. */
  effectiveSize: number;
  resamplings: number;
}

/**
 * A method on its way through the departures of one market.
 *
 * @example
 * const still: Estimator = { estimate: initialEstimate.slice(), update() {} };
 */
export interface Estimator {
  /** The current estimate of the state, at or above the floor. */
  readonly estimate: Float64Array;
  /** Called once between two departures. */
  predict?(): void;
  /**
   * Learns from a departure. The observation's arrays are overwritten afterwards.
   *
   * @returns The predictive log-likelihood, if it has one: the log probability of these bookings given all earlier
   * ones, with all constants, where each cell on sale has a Poisson count given the state.
   */
  update(observation: Observation): Eventually<number | void>;
  /** Writes each parameter's posterior variance. */
  variances?(out: Float64Array): void;
  /** An entry of the posterior's covariance. With it, a history can be smoothed. */
  covariance?(row: number, column: number): number;
  /** The whole posterior of a user's own estimator, as a mean and a dense covariance. */
  readonly belief?: Gaussian;
  /** The whole posterior of a built-in estimator. `beliefOf` gives either. */
  readonly posterior?: Belief;
  /** The jumps in demand that it has found so far, if it looks for them. */
  readonly jumps?: readonly FoundJump[];
  readonly health?: ParticleHealth;
  /** Figures of its own, by name, after an update. A study reports the mean of each. */
  measures?(): Readonly<Record<string, number>>;
  save?(): Eventually<SavedEstimator>;
  /** Takes what `save` gave for the same market and options. */
  restore?(saved: SavedEstimator): Eventually<void>;
  /** Of a built-in estimator that is too large to copy. Any other passes a checkpoint by `save` and `restore`. */
  checkpoint?(checkpoint: Checkpoint): Eventually<void>;
  /** True when the saved arrays vary in name or length, so that `restore` checks them and throws `DamagedState`. */
  readonly checksSaved?: boolean;
  /** Called once when the estimator is no longer needed, also after a failure. */
  close?(): Eventually<void>;
}

/** What the cost of a belief depends on beside the model. */
export interface CostSetting {
  /** The form of the start. */
  form: Form;
  market?: Market;
}

export interface EstimatorDefinition<Shape extends z.ZodRawShape = z.ZodRawShape> {
  /** Its options in a study, each with a default. */
  readonly options: Shape;
  /** False when its estimate is not one of the true parameters, so that it has a revenue gap and no efficiency. */
  readonly hasEfficiency?: boolean;
  /** True when it works on the hybrid demand model alone. */
  readonly hybridOnly?: boolean;
  /** What it knows of its own error. Pooling needs `variances`; an exploring policy needs the whole `belief`. */
  readonly uncertainty?: 'variances' | 'belief';
  create(context: EstimatorContext, options: z.output<z.ZodObject<Shape>>): Eventually<Estimator>;
  /** Left out when it is small beside the loop's own. */
  cost?(model: DemandModel, options: z.output<z.ZodObject<Shape>>, setting: CostSetting): Cost;
}

/** Infers the type of `options` for `create`. */
export const defineEstimator = <Shape extends z.ZodRawShape>(
  definition: EstimatorDefinition<Shape>,
): EstimatorDefinition<Shape> => definition;

/** Passes anything with `save` and `restore` through a checkpoint. */
export async function checkpointSaved(
  part: Pick<Estimator, 'save' | 'restore'>,
  checkpoint: Checkpoint,
): Promise<void> {
  if (!part.save || !part.restore) throw new Error('its estimator has no save and restore');
  if (checkpoint.restoring) await part.restore(checkpoint.value({}));
  else checkpoint.value(await part.save());
}

/** `save` and `restore` for an estimator whose memory is these arrays. */
export function savedAs(arrays: Record<string, Float64Array>): {
  save(): SavedEstimator;
  restore(saved: SavedEstimator): void;
} {
  return {
    save: () => Object.fromEntries(Object.entries(arrays).map(([name, array]) => [name, array.slice()])),
    restore: (saved) =>
      Object.entries(arrays).forEach(([name, array]) => array.set(savedArray(saved, name, array.length))),
  };
}
