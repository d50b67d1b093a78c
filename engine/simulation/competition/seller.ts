import type { Checkpointed } from '../../../kernels/checkpoint.js';
import type { Eventually } from '../../../kernels/eventually.js';
import type { Sales } from '../../../kernels/flights.js';
import type { Observation } from '../../../kernels/observation.js';

/** How one airline decides what is on sale, and learns from it. It sees its own seats and sales, and nothing else. */
export interface Seller extends Checkpointed {
  /** For each path. The airline's inventory fills them in. */
  readonly sales: readonly Sales[];
  /** For each path: what it was told of the last departure. */
  readonly observations: readonly Observation[];
  /** The days before departure at which it plans again, falling. */
  readonly resolveDays: readonly number[];
  /** Spent in its forecast. */
  readonly seconds: number;
  /** Plans before the sales open. */
  optimize(departure: number): Eventually<void>;
  resolve?(day: number, seatsLeft: Int32Array): Promise<void>;
  /** Returns whether any offer may have changed. */
  openDay(day: number, slice: number, seatsLeft: Int32Array): boolean;
  /** After a sale in this class on the leg. Returns whether the offers of its paths may have changed. */
  book(leg: number, seatsLeft: number, fareClass: number): boolean;
  /** How many of the path's fares are on sale, from the dearest, before advance purchase is applied. */
  offer(path: number): number;
  learn(departure: number): Eventually<void>;
  /** Between two departures. */
  predict?(): void;
  /** The `closingElasticity` of its forecast, if that knows of prices. */
  elasticity?(): number | null;
}
