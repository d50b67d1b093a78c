import type { Customers, Offers } from '../../../kernels/flights.js';
import { SparseRows } from '../../../kernels/gaussian.js';
import type { HybridShape } from '../../../kernels/hybrid-shape.js';
import type { Random } from '../../../kernels/random.js';
import type { Drift } from '../drift.js';
import type { Market } from '../market-fields.js';
import type { Availability } from '../observation.js';

/** Expected bookings h and their Jacobian: a row for each cell that was on sale, with its columns rising. */
export interface Linearization {
  readonly rows: SparseRows;
  readonly cells: Int32Array;
  readonly expected: Float64Array;
}

/** A stretch of the state that is measured on its own. */
export interface ParameterGroup {
  name: string;
  start: number;
  end: number;
}

/**
 * The paper's H: how a state and an availability turn into bookings.
 *
 * @example
 * const expected = new Float64Array(model.slices * model.classes);
 * model.expect(state, observation, expected);
 */
export interface DemandModel {
  readonly slices: number;
  readonly classes: number;
  /** The number of parameters, n. */
  readonly size: number;
  /** The leading parameters that only add a linear term to h: the paper's nᴸ. */
  readonly linearSize: number;
  /** The leading parameters that count customers, as opposed to describing their taste. */
  readonly levelSize: number;
  /** The one slice that a parameter bears on, or −1 when it is shared. */
  readonly sliceOf: Int32Array;
  readonly groups: readonly ParameterGroup[];
  /** The most entries in a row of the Jacobian. */
  readonly rowEntries: number;
  /** Present when the fused kernels of the hybrid model apply. */
  readonly hybrid?: HybridShape;
  /** Writes h per cell. */
  expect(state: Float64Array, availability: Availability, expected: Float64Array): void;
  linearize(state: Float64Array, availability: Availability, out: Linearization): void;
  offers(state: Float64Array, out: Offers): void;
  drawCustomers(state: Float64Array, random: Random, out: Customers): void;
}

/** What a market says of a model's parameters. */
export interface ModelParameters {
  /** The market's `demand`, at or above the floor. */
  readonly state: Float64Array;
  readonly drift: Drift;
  readonly priorSd: Float64Array | null;
}

/**
 * A demand model, and how to read its parameters from a market.
 *
 * @example
 * await runStudy({ markets: ['domestic'], estimators: ['ukf'], trueModel: 'mine' }, { models: { mine } });
 */
export interface ModelDefinition {
  create(market: Market): DemandModel;
  read(market: Market): ModelParameters;
}

export function createLinearization({ slices, classes, rowEntries }: DemandModel): Linearization {
  const cells = slices * classes;
  return {
    rows: new SparseRows(cells, cells * rowEntries),
    cells: new Int32Array(cells),
    expected: new Float64Array(cells),
  };
}

export const createOffers = ({ slices, classes }: DemandModel): Offers => ({
  demand: new Float64Array(slices * classes),
  revenue: new Float64Array(slices * classes),
});
