import type { Workspace } from '../../../kernels/backend.js';
import type { DriftStep } from '../../../kernels/drift-step.js';
import type { SparseRows } from '../../../kernels/gaussian.js';
import type { HybridShape } from '../../../kernels/hybrid-shape.js';
import type { LowRankCovariance, LowRankParts } from '../../../kernels/low-rank.js';
import { stateIndex } from '../../../kernels/slice-gaussian.js';
import { DamagedState, savedArray, type SavedEstimator, savedRows } from '../saved.js';
import { type Belief, type LinearMeasurement, type Root, varianceFromEntries } from './belief.js';
import { LowRankRoot } from './low-rank-root.js';

/**
 * What an update may drop (see `LowRankCovariance`), after `updates` earlier ones. A parameter that is hardly ever
 * observed remembers thousands of departures, and with them all that they dropped, so the tolerance tightens as they
 * add up. The error of one parameter goes with the sum over the root of their number.
 */
const toleranceAt = (updates: number, size: number): number =>
  Math.sqrt(size) * Math.max(1e-5, 1.5e-4 / (1 + updates / 100));

/** Keeps P as a block for each slice plus a few columns (kernels/low-rank.ts). For the hybrid model, in linear time. */
export class LowRankBelief implements Belief {
  readonly form = 'low-rank';
  readonly size: number;
  readonly mean: Float64Array;
  private readonly covariance: LowRankCovariance;
  private updates = 0;

  constructor(
    workspace: Workspace,
    private readonly shape: HybridShape,
  ) {
    const { slices, classes } = shape;
    this.size = slices * (classes + 1) + 3;
    this.mean = new Float64Array(this.size);
    this.covariance = workspace.createLowRank(shape);
    this.setUpdates(0);
  }

  get rank(): number {
    return this.covariance.rank;
  }

  fill(parts: LowRankParts): this {
    this.covariance.write(parts);
    return this;
  }

  addDrift(step: DriftStep): void {
    this.covariance.addDrift(step);
  }

  observe({ rows, innovation, noise, shared, sequential }: LinearMeasurement): void {
    this.covariance.observe(
      { rows, innovation, noise, correlated: shared?.rows ?? 0, loadings: shared?.loadings(), sequential },
      this.mean,
    );
    this.setUpdates(this.updates + 1);
  }

  scale(factors: Float64Array): void {
    const { shape, mean } = this;
    const parts = this.covariance.read();
    const { rank, blocks, columns } = parts;
    for (let index = 0; index < mean.length; index++) {
      mean[index] *= factors[index];
      for (let at = index * rank; at < (index + 1) * rank; at++) columns[at] *= factors[index];
    }
    for (let slice = 0, at = 0; slice < shape.slices; slice++) {
      for (let own = 0; own <= shape.classes; own++) {
        for (let other = 0; other <= shape.classes; other++)
          blocks[at++] *= factors[stateIndex(shape, slice, own)] * factors[stateIndex(shape, slice, other)];
      }
    }
    this.fill(parts);
  }

  variances(out: Float64Array): void {
    this.covariance.variances(out);
  }

  at(row: number, column: number): number {
    return this.covariance.at(row, column);
  }

  varianceOf(rows: SparseRows, row: number, noise = 0): number {
    return varianceFromEntries(this.covariance, rows, row, noise);
  }

  multiply(vector: Float64Array, out: Float64Array): void {
    this.covariance.multiply(vector, out);
  }

  covariancesOf(parameter: number, first: number, out: Float64Array): void {
    for (let other = first; other <= parameter; other++)
      out[other - first] = this.covariance.at(parameter, other);
  }

  root(): Root {
    return new LowRankRoot(this.shape, this.covariance.read());
  }

  save(): SavedEstimator {
    const { blocks, columns } = this.covariance.read();
    return { estimate: this.mean.slice(), blocks, columns, updates: [this.updates] };
  }

  restore(saved: SavedEstimator): void {
    const { size, shape } = this;
    const blocks = Float64Array.from(savedArray(saved, 'blocks', shape.slices * (shape.classes + 1) ** 2));
    const columns = Float64Array.from(savedRows(saved, 'columns', size));
    // An update leaves no more columns than parameters, and the drift adds fewer than that again.
    if (columns.length > 3 * size * size) throw new DamagedState('it has too many columns');
    this.mean.set(savedArray(saved, 'estimate', size));
    this.fill({ rank: columns.length / size, blocks, columns });
    this.setUpdates(savedArray(saved, 'updates', 1)[0]);
  }

  private setUpdates(updates: number): void {
    this.updates = updates;
    this.covariance.tolerance = toleranceAt(updates, this.size);
  }
}
