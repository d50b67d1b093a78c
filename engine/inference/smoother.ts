/*
 * The Rauch-Tung-Striebel smoother: the state at each departure, given the whole history. With the filter's mean x and
 * covariance P after a departure, and x⁻ and P⁻ just before the next, it goes backwards by
 *
 *   G = P · (P⁻)⁻¹      xˢ = x + G · (xˢ next − x⁻)      Pˢ = P + G · (Pˢ next − P⁻) · Gᵀ
 *
 * The whole P would take n³ time and n² memory at every departure. So these steps are taken for one slice at a time,
 * together with the parameters that slices share. That is exact while the slices are independent given those, and those
 * do not drift. Where slices drift together, neighbouring ones are taken at once: in most fitted markets, all of them.
 */
import { factorize, rowStart, solve, solveTransposed } from '../../kernels/jitter/triangle.js';
import type { Demand } from '../model/demand/demand.js';
import { clampToFloor } from '../model/drift.js';
import type { Cost, Estimator } from './estimator.js';
import type { Moments } from './pool.js';

export type GaussianFilter = Required<Pick<Estimator, 'estimate' | 'covariance'>>;

type Subject = Pick<Demand, 'market' | 'model'>;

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

/** The time of a step grows with the cube of this. */
const MOST_JOINED = 80;

function blocksOf({ model, market }: Subject): Block[] {
  const bySlice = Array.from({ length: model.slices }, (): number[] => []);
  const shared: number[] = [];
  for (const [index, slice] of model.sliceOf.entries()) (slice < 0 ? shared : bySlice[slice]).push(index);
  const room = market.driftCorrelation?.all || market.driftCorrelation?.class ? MOST_JOINED : 0;
  const groups: number[][] = [];
  for (const own of bySlice) {
    const last = groups.at(-1);
    if (last && last.length + own.length <= room) last.push(...own);
    else groups.push(own);
  }
  if (groups.length === 1) return [{ members: [...groups[0], ...shared], own: model.size }];
  return [
    ...groups.map((own) => ({ members: [...own, ...shared], own: own.length })),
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
  const change = new Float64Array(size * size);
  for (let row = 0, at = 0; row < size; row++) {
    for (let column = 0; column <= row; column++, at++)
      change[row * size + column] = change[column * size + row] = next.triangle[at] - predicted.triangle[at];
  }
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
      for (let other = 0; other < size; other++) weighted[other] += gain[at] * change[at * size + other];
    }
    for (let column = 0; column <= row; column++) {
      const other = gains[column];
      let sum = 0;
      for (let at = 0; at < size; at++) sum += weighted[at] * other[at];
      triangle[rowStart(row) + column] += sum;
    }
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
    private readonly subject: Subject,
    private readonly filter: GaussianFilter,
  ) {
    this.blocks = blocksOf(subject);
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
      const estimate = new Float64Array(this.subject.model.size);
      const variances = new Float64Array(this.subject.model.size);
      for (const [block, { members, own }] of blocks.entries()) {
        for (let at = 0; at < own; at++) {
          estimate[members[at]] = marginals[block].mean[at];
          variances[members[at]] = Math.max(0, entryOf(marginals[block].triangle, at, at));
        }
      }
      yield { estimate: clampToFloor(estimate), variances };
      if (departure > 0)
        marginals = marginals.map((next, block) =>
          smoothed(filtered[departure - 1][block], predicted[departure][block], next),
        );
    }
  }

  private marginals(): Marginal[] {
    const { filter } = this;
    return this.blocks.map(({ members }) => {
      const triangle = new Float64Array(rowStart(members.length));
      for (let row = 0, at = 0; row < members.length; row++)
        for (let column = 0; column <= row; column++)
          triangle[at++] = filter.covariance(members[row], members[column]);
      return { mean: Float64Array.from(members, (index) => filter.estimate[index]), triangle };
    });
  }
}

/** For each departure. Its memory is held to the end of the history. */
export function smootherCost(subject: Subject): Cost {
  const cost = { secondsPerDeparture: 0, bytes: 0 };
  for (const { members } of blocksOf(subject)) {
    const { length: size } = members;
    cost.secondsPerDeparture += 6e-9 * size ** 3 + 1e-7 * size ** 2;
    cost.bytes += 8 * size * size + 200 * size + 500;
  }
  return cost;
}
