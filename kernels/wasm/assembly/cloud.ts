import { mul, plus } from './lanes';
import { splatAt, vectorAt } from './memory';
import { Swarm } from './swarm';

/** Particles that are whole states. Laid out by ../cloud.ts, in this order. */
@unmanaged
export class Cloud extends Swarm {
  anchorWeights: usize;
  /** Floats per parameter: the drift's standard deviation, its inverse (or 0), and the share on sale. */
  sd: usize;
  inverseSd: usize;
  open: usize;
  /** Floats per cell: the standard deviation times the share on sale. */
  pulls: usize;
  /** The cells with bookings but no price-sensitive demand. */
  plainCells: usize;
  /** The cells with price-sensitive demand; those of slice s start at `mixedStarts[s]`. */
  mixedCells: usize;
  mixedStarts: usize;
  /** Vectors per parameter, for the group in hand: the normal draws, and the step in standard deviations. */
  noise: usize;
  step: usize;
  /** What Newton's elimination leaves for the way back: four vectors per mixed cell, three per slice. */
  cellFactors: usize;
  sliceFactors: usize;
  /** A float per parameter, for the kernel in hand. */
  vector: usize;
  /** The rest is for jitter, and empty without. The sets of weights are those of slice-weights.ts. */
  weightSets: usize;
  /** The pattern, a tile of work, the sums in floats and in doubles, and the planned root. */
  rowParameters: usize;
  rowSets: usize;
  starts: usize;
  columns: usize;
  tile: usize;
  partialProducts: usize;
  products: usize;
  jitterRoot: usize;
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
