/*
 * The Rauch-Tung-Striebel smoother: the state at each departure, given the whole history. With the filter's mean x and
 * covariance P after a departure, and x⁻ and P⁻ just before the next, it goes backwards by
 *
 *   G = P · (P⁻)⁻¹      xˢ = x + G · (xˢ next − x⁻)      Pˢ = P + G · (Pˢ next − P⁻) · Gᵀ
 *
 * The whole P would take n³ time and n² memory at every departure. So these steps are taken for each slice together
 * with the parameters that slices share, and for those alone. That is exact while the slices are independent given the
 * shared parameters, and these do not drift.
 */
import { factorize, rowStart, solve, solveTransposed } from '../../kernels/jitter/triangle.js';
import type { DemandModel } from '../model/demand/demand-model.js';
import { clampToFloor } from '../model/drift.js';
import type { Cost, Estimator } from './estimator.js';
import type { Moments } from './pool.js';

export type GaussianFilter = Required<Pick<Estimator, 'estimate' | 'covariance'>>;

/** Parameters that are smoothed together. It gives the answer for the first `own` of them. */
interface Block {
  members: number[];
  own: number;
}

/** The mean of a block, and the lower triangle of its covariance. */
interface Marginal {
  mean: Float64Array;
  triangle: Float64Array;
}

function blocksOf({ sliceOf, slices }: DemandModel): Block[] {
  const bySlice = Array.from({ length: slices }, (): number[] => []);
  const shared: number[] = [];
  for (const [index, slice] of sliceOf.entries()) (slice < 0 ? shared : bySlice[slice]).push(index);
  return [
    ...bySlice.map((own) => ({ members: [...own, ...shared], own: own.length })),
    { members: shared, own: shared.length },
  ];
}

const entryOf = (triangle: Float64Array, row: number, column: number): number =>
  triangle[rowStart(Math.max(row, column)) + Math.min(row, column)];

/** One step backwards. */
function smoothed(filtered: Marginal, predicted: Marginal, next: Marginal): Marginal {
  const size = filtered.mean.length;
  const factor = predicted.triangle.slice();
  factorize(factor, size);
  const change = next.triangle.map((value, at) => value - predicted.triangle[at]);
  const mean = filtered.mean.slice();
  const triangle = filtered.triangle.slice();
  const gains: Float64Array[] = [];
  const weighted = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    const gain = (gains[row] = mean.map((_, column) => entryOf(filtered.triangle, row, column)));
    solve(factor, gain);
    solveTransposed(factor, gain);
    weighted.fill(0);
    for (let at = 0; at < size; at++) {
      mean[row] += gain[at] * (next.mean[at] - predicted.mean[at]);
      for (let other = 0; other < size; other++) weighted[other] += gain[at] * entryOf(change, at, other);
    }
    for (let column = 0; column <= row; column++)
      for (let at = 0; at < size; at++) triangle[rowStart(row) + column] += weighted[at] * gains[column][at];
  }
  return { mean, triangle };
}

/** Is shown a filter before and after each of its updates. */
export class Smoother {
  private readonly blocks: Block[];
  /** [departure][block] */
  private readonly predicted: Marginal[][] = [];
  private readonly filtered: Marginal[][] = [];

  constructor(
    private readonly model: DemandModel,
    private readonly filter: GaussianFilter,
  ) {
    this.blocks = blocksOf(model);
  }

  beforeUpdate(): void {
    this.predicted.push(this.marginals());
  }

  afterUpdate(): void {
    this.filtered.push(this.marginals());
  }

  /** Each departure's moments, from the last to the first. */
  *backwards(): Generator<Moments> {
    const { blocks, filtered, predicted } = this;
    let marginals = filtered.at(-1) ?? [];
    for (let departure = filtered.length - 1; departure >= 0; departure--) {
      const estimate = new Float64Array(this.model.size);
      const variances = new Float64Array(this.model.size);
      for (const [block, { members, own }] of blocks.entries()) {
        for (let at = 0; at < own; at++) {
          estimate[members[at]] = marginals[block].mean[at];
          variances[members[at]] = Math.max(0, entryOf(marginals[block].triangle, at, at));
        }
      }
      yield { estimate: clampToFloor(estimate), variances };
      if (departure > 0)
        marginals = marginals.map((next, block) => smoothed(filtered[departure - 1][block], predicted[departure][block], next));
    }
  }

  private marginals(): Marginal[] {
    const { filter } = this;
    return this.blocks.map(({ members }) => {
      const triangle = new Float64Array(rowStart(members.length));
      for (let row = 0, at = 0; row < members.length; row++)
        for (let column = 0; column <= row; column++) triangle[at++] = filter.covariance(members[row], members[column]);
      return { mean: Float64Array.from(members, (index) => filter.estimate[index]), triangle };
    });
  }
}

/** For each departure. Its memory is held to the end of the history. */
export function smootherCost(model: DemandModel): Cost {
  const cost = { secondsPerDeparture: 0, bytes: 0 };
  for (const { members } of blocksOf(model)) {
    const { length: size } = members;
    cost.secondsPerDeparture += 1e-8 * size ** 3 + 1e-7 * size ** 2;
    cost.bytes += 8 * size * size + 200 * size + 500;
  }
  return cost;
}
