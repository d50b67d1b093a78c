import { mul, plus } from './lanes';
import { intAt, splatAt, vectorAt } from './memory';
import { Swarm } from './swarm';

/** Particles that are whole states. Laid out by ../cloud.ts, in this order. */
@unmanaged
export class Cloud extends Swarm {
  anchorWeights: usize;
  /** Floats per parameter: the drift's standard deviation, its inverse (or 0), and the share on sale. */
  sd: usize;
  inverseSd: usize;
  open: usize;
  /** Floats per parameter: for a cell without bookings, the standard deviation times the share on sale. */
  pulls: usize;
  /** The cells with bookings but no price-sensitive demand. */
  plainCells: usize;
  /** The cells with price-sensitive demand; those of slice s start at `mixedStarts[s]`. */
  mixedCells: usize;
  mixedStarts: usize;
  /** Their number, and then the parameters that Newton's method moves: mixed cells with bookings, volumes, elasticities. */
  coupled: usize;
  /** A float per parameter, for the kernel in hand. */
  vector: usize;
  /** Work, vectors per parameter: normal draws for a tile, and the step in standard deviations of the group in hand. */
  noise: usize;
  step: usize;
  /** Work, which Newton's elimination leaves for the way back: four vectors per mixed cell, three per slice. */
  cellFactors: usize;
  sliceFactors: usize;
  /** Work: the last group's mode, a vector for each of `coupled`, in the same place. The first holds `isWarm`. */
  modes: usize;
  /** Work: the elasticities' gradient (3 vectors), then the lower triangle of their Hessian (6), later its LDLᵀ factors. */
  tip: usize;
  /** Work: the proposal's determinant, a long product, as a vector and the logarithm of what was taken out of it. */
  width: usize;
  /** The first particles' root: where each row starts, and each entry's column and value. */
  rootStarts: usize;
  rootColumns: usize;
  root: usize;
  /** The rest is for jitter, and empty without. The sets of weights are those of slice-weights.ts. */
  weightSets: usize;
  /** The pattern, and the planned root. */
  rowParameters: usize;
  starts: usize;
  jitterRoot: usize;
  /** Doubles per block, `productCount` apart: its sums. */
  blockProducts: usize;
  /** Work: a slice's rows for a whole block, and sums as vectors. */
  panel: usize;
  partialProducts: usize;

  /** Whether `modes` are a good start for the next group. */
  get isWarm(): bool {
    return load<bool>(this.modes);
  }

  set isWarm(value: bool) {
    store<bool>(this.modes, value);
  }

  /** The pattern's rows. */
  get rows(): i32 {
    return this.size + 3 * (this.slices + 1);
  }

  /** Those of `weightedTerms`, and then the log of each set's largest weight. The sums after the move are fewer. */
  get productCount(): i32 {
    return intAt(this.starts, this.rows) + this.rows + 2 * (this.slices + 2);
  }

  productsOf(block: i32): usize {
    return this.blockProducts + <usize>block * <usize>this.productCount * 8;
  }
}

/** A cell's record: its index, then these floats. */
export const BOOKINGS = 1;
export const LOWEST = 2;
export const MARKUP = 3;
export const CELL_BYTES: usize = 16;

export function cellIndex(cell: usize): i32 {
  return load<i32>(cell);
}

export function sliceElasticity(
  anchorWeights: usize,
  slice: i32,
  first: v128,
  second: v128,
  third: v128,
): v128 {
  const two = plus(
    mul(splatAt(anchorWeights, 3 * slice), first),
    splatAt(anchorWeights, 3 * slice + 1),
    second,
  );
  return plus(two, splatAt(anchorWeights, 3 * slice + 2), third);
}

/** A parameter after the step in hand. */
export function stepped(cloud: Cloud, group: usize, index: i32): v128 {
  return plus(vectorAt(group, index), splatAt(cloud.sd, index), vectorAt(cloud.step, index));
}
